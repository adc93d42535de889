"""nbgrader's settings for this course. Add your own after the call of configure."""

from odsm.homework import configure

c = get_config()  # noqa: F821 (nbgrader supplies it)
configure(c)
