"""The fourth stage: from the graph to each receiver's level, its verdict and its sources' shares."""
