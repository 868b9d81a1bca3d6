"""What the browser shows, in NiceGUI's elements."""
