"""What the server does for the page. It keeps no study: only caches and running jobs, which any worker can rebuild."""
