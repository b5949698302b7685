"""Work for the workers: the queue of jobs, and the broker that announces them."""
