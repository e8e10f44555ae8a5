mod random_kernels;
mod refusals;
mod written_kernel;
