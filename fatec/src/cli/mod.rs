//! The command line: the edge that reads arguments, writes files and starts processes.

mod args;
mod check_saves;
mod commands;
mod explore;
mod failure;
mod fmt;
mod graph;
mod native;
mod new;
mod output;
mod script;
mod show_save;
mod story;
mod terminal;
mod test;
mod translate;
mod watch;
mod web;

use std::env;
use std::process::ExitCode;

use args::{Cli, Command};
use failure::Result;

pub fn main() -> ExitCode {
    let cli = Cli::read(env::args_os()).unwrap_or_else(|usage| usage.exit());
    execute(cli.command).unwrap_or_else(|failure| failure.report())
}

pub fn after_panic() -> ExitCode {
    terminal::error("this is a bug in fatec, not a mistake in the story; please report it");
    ExitCode::from(101)
}

fn execute(command: Command) -> Result<ExitCode> {
    match command {
        Command::New { name } => new::new(&name)?,
        Command::Check(story) => commands::check(&story)?,
        Command::Run(args) if args.watch => return watch::watch(&args),
        Command::Run(args) => return commands::run(&args),
        Command::Fmt(args) => fmt::fmt(&args)?,
        Command::Lsp(args) => return Ok(fatec::lsp::serve(args.options())),
        Command::Test(args) => test::test(&args)?,
        Command::Explore(args) => explore::explore(&args)?,
        Command::Graph(args) => graph::graph(&args)?,
        Command::Translate(args) => match &args.from {
            Some(path) => script::import(&args, path)?,
            None => translate::translate(&args)?,
        },
        Command::Script(args) => script::script(&args)?,
        Command::Build(args) => commands::build(&args)?,
        Command::Emit(args) => commands::emit(&args)?,
        Command::CheckSaves(args) => check_saves::check_saves(&args)?,
        Command::ShowSave { file } => show_save::show_save(&file)?,
        Command::Clean => commands::clean()?,
        Command::Completions { shell } => commands::completions(shell)?,
    }
    Ok(ExitCode::SUCCESS)
}
