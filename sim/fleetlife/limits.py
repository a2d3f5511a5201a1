"""The sizes past which input is refused. All are well above real use; docs/limits.md lists them."""

SCENARIO_BYTES = 5_000_000
NESTING = 20
HORIZON_YEARS = 200
AGE_YEARS = 200
UNITS = 100_000
ASSET_TYPES = 200
POLICIES = 100
ENTRIES = 100  # failure modes, phases, modifiers or cost categories of one asset; spares; uncertain inputs
LIST_LENGTH = 100_000
NAME_LENGTH = 200
STOCK = 100_000
MONEY = 1e18
REPLICATIONS = 10_000_000
EVENTS_PER_UNIT = 10_000_000  # expected, in one replication
EVENTS_PER_RUN = 1e10
EVENTS_PER_SIMPY_RUN = 5e7
TABLE_BYTES = 300_000_000
TABLE_ROWS = 5_000_000
TABLE_COLUMNS = 1_000
TABLE_CELLS = 100_000_000
TABLE_LINE_LENGTH = 1_000_000
WORKBOOK_UNPACKED_BYTES = 500_000_000
WORKBOOK_CELLS = 15_000_000  # in the rectangle from A1 to a sheet's last value
