fn main() -> Result<(), fatec::BuildError> {
    fatec::Builder::new("ferry.fate").compile()?;
    Ok(())
}
