"""Users' tables in, fitted models out."""
