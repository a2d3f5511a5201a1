"""The rules of the model, written once for both engines. Importing them loads no compiler."""
