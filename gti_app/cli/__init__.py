"""The `gti` command. Its flags and JSON are public; these modules are private."""
