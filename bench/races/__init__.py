"""The races. Every module here is loaded, and registers its own."""
