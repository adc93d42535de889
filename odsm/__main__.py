"""`python -m odsm` is the same as `odsm`."""

from ._cli.main import main

raise SystemExit(main())
