"""One module a subcommand, with its ``SUMMARY``, ``EXAMPLES``, ``add_flags`` and ``run``."""
