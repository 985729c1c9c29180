//! Prints the tables of `docs/performance.md`. Arguments pick some of `running`, `footprint`,
//! `building`, `host` and `editing`, or workloads by name.

mod building;
mod editing;
mod footprint;
mod growth;
mod host;
mod large;
mod running;
mod timing;

use fate_bench::Outcome;

fn main() -> Outcome<()> {
    let picked: Vec<String> = std::env::args().skip(1).collect();
    let wants = |name: &str| picked.is_empty() || picked.iter().any(|picked| picked == name);
    running::table(&|workload| wants("running") || wants(workload))?;
    if wants("footprint") {
        footprint::table()?;
    }
    if wants("building") {
        building::table()?;
    }
    if wants("host") {
        host::table()?;
    }
    if wants("editing") {
        editing::table()?;
    }
    Ok(())
}
