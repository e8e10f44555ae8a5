mod random_kernels;
mod refusals;
mod rolled;
mod written_kernel;
