"""What the workers do for the page: call a study, and put its result into HTML and files."""
