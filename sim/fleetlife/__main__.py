"""`python -m fleetlife`, the same as the `fleetlife` command."""

from fleetlife.cli.app import main

main()
