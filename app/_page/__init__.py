"""The page in the browser: a thin door to the same studies as the command line."""
