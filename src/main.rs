//! The `relight` program.

fn main() -> std::process::ExitCode {
    relight::run()
}
