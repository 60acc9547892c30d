"""What a file means. Every guess of the product is here, and is stated in the report."""
