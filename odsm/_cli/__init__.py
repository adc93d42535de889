"""The `odsm` command."""
