//! The `semvm` command.

fn main() -> std::process::ExitCode {
    semvm::cli::main()
}
