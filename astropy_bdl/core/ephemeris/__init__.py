"""Where the bodies are: the models, the default and its tables, and SPK kernels."""
