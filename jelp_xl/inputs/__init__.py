"""The one place that reads what people type: files to grids, and grids to lanes and tariffs."""
