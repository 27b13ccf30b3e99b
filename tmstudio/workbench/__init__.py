"""What a user can do. The one place where the store and the engines meet."""
