//! The `wangnet` command.

fn main() -> std::process::ExitCode {
    wangnet::cli::main()
}
