"""When to replace, by the closed form."""
