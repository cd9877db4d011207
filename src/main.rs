fn main() -> std::process::ExitCode {
    numdex::run_command_line()
}
