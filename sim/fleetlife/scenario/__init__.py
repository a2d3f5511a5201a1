"""What the user describes: the schema, loading, paths and the checks on a whole scenario."""
