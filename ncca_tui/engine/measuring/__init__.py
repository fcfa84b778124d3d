"""One instrument for what runs show, and its three plans: points, flow curves and surveys."""
