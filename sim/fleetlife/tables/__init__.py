"""The one reader of users' tables: CSV, TSV, workbooks and pandas frames, as people really save them."""
