"""Systems with one bug each, made from the example participant."""
