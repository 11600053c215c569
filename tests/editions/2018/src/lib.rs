#[cfg(test)]
#[path = "../../../suite/hygiene.rs"]
mod hygiene;
