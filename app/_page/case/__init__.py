"""The case as the form holds it. Nothing here knows the web framework."""
