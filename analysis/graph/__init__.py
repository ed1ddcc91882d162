"""The constraint graph and its worklist. It knows no JavaScript library."""
