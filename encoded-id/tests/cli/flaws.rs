//! After one flaw in a clean file, either no key is in the output, or the run fails and names the row.

use fastrand::Rng;

use super::pipe;
use super::rows::{INTEGERS, STRINGS, named_rows};

/// Every key starts with this, and nothing else has it.
const MARK: &str = "9091";

#[derive(Clone, Copy, Debug)]
enum Flaw {
    None,
    UnquotedSeparator,
    UnquotedLineBreak,
    MissingCell,
    MissingLineEnd,
    BackslashQuote,
    UnquotedQuote,
    AppendedFile,
    Preamble,
    WrongColumnName,
}

const FLAWS: [Flaw; 10] = [
    Flaw::None,
    Flaw::UnquotedSeparator,
    Flaw::UnquotedLineBreak,
    Flaw::MissingCell,
    Flaw::MissingLineEnd,
    Flaw::BackslashQuote,
    Flaw::UnquotedQuote,
    Flaw::AppendedFile,
    Flaw::Preamble,
    Flaw::WrongColumnName,
];

#[derive(Clone)]
struct Sample {
    /// The header first. Cells have their quotes.
    rows: Vec<Vec<String>>,
    key_index: usize,
    separator: &'static str,
    /// What ends each row below the header, before its line end.
    trailing: &'static str,
}

impl Sample {
    fn clean(rng: &mut Rng) -> Self {
        let (width, separator) = (rng.usize(2..6), rng.choice([",", ";", "\t", "|"]).unwrap());
        let key_index = rng.usize(..width);
        let mut rows = vec![(0..width).map(|index| format!("c{index}")).collect::<Vec<_>>()];
        rows[0][key_index] = "id".into();
        for row in 1..rng.usize(2..7) {
            let cells = [
                "",
                "",
                "7",
                "12",
                "ann",
                "two words",
                "\"a, b; c\"",
                "\"5\"\" disk\"",
                "\"a\nb\"",
                "1.5",
            ];
            rows.push((0..width).map(|_| rng.choice(cells).unwrap().into()).collect());
            rows[row][key_index] = format!("{MARK}{row}");
        }
        let trailing = if rows.len() > 3 && rng.u8(..5) == 0 { separator } else { "" };
        Self { rows, key_index, separator, trailing }
    }

    fn text(&self) -> String {
        let end = |row| if row == 0 { "" } else { self.trailing };
        let line =
            |(row, cells): (usize, &Vec<String>)| cells.join(self.separator) + end(row) + "\n";
        self.rows.iter().enumerate().map(line).collect()
    }

    /// The file with the flaw, and the number of the first row that has it.
    fn with(mut self, flaw: Flaw, rng: &mut Rng) -> (String, usize) {
        let (width, separator) = (self.rows[0].len(), self.separator);
        let mut other_cell = || (self.key_index + rng.usize(1..width)) % width;
        let (index, second_index) = (other_cell(), other_cell());
        let row = rng.usize(1..self.rows.len());
        let later_row = rng.usize(row..self.rows.len());
        let word = rng.choice(["", "7", " John"]).unwrap();
        match flaw {
            Flaw::None => {}
            Flaw::UnquotedSeparator => self.rows[row][index] = format!("Smith{separator}{word}"),
            Flaw::UnquotedLineBreak => self.rows[row][index] = format!("one\n{word}"),
            Flaw::MissingCell => {
                // Else a number could move into the key's place, which no reader can tell.
                self.rows[row].iter_mut().skip(self.key_index + 1).for_each(String::clear);
                self.rows[row].remove(index);
            }
            Flaw::MissingLineEnd => {
                // If all its cells were empty, the joined row would look like one with padding.
                self.rows[later_row][index] = "ann".into();
                let next = self.rows[later_row].join(separator);
                self.rows[row].iter_mut().for_each(|cell| cell.retain(|c| !"\",;\n".contains(c)));
                self.rows[row][width - 1] += &format!("{}{next}", self.trailing);
            }
            Flaw::BackslashQuote => {
                let texts = [r#""\"a\"""#, r#""5\" disk""#, r#""\"a\",7,b""#, r#""a \",""#];
                self.rows[row][index] = rng.choice(texts).unwrap().replace(',', separator);
            }
            Flaw::UnquotedQuote => {
                self.separator = rng.choice(["\t", "|"]).unwrap();
                self.trailing = "";
                self.rows
                    .iter_mut()
                    .flatten()
                    .for_each(|cell| cell.retain(|c| !"\"\n".contains(c)));
                self.rows[later_row][second_index] =
                    rng.choice(["5\"", "5\" disk", "a"]).unwrap().into();
                self.rows[row][index] = "\"Hello".into();
            }
            Flaw::AppendedFile => {
                let other = if separator == "," { ";" } else { "," };
                let second = Self { separator: other, trailing: "", ..self.clone() };
                return (self.text() + &second.text(), self.rows.len() + 1);
            }
            Flaw::Preamble => return (format!("Sorted by{separator}id\n{}", self.text()), 1),
            Flaw::WrongColumnName => {
                self.rows[0][self.key_index] = "post_id".into();
                self.rows[row][index] = "id".into();
            }
        }
        (self.text(), row + 1)
    }
}

#[test]
fn no_flaw_lets_a_key_out_in_silence() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed as u64);
        let flaw = FLAWS[seed % FLAWS.len()];
        let [flag, ..] = rng.choice([INTEGERS, STRINGS]).unwrap();
        let (file, row) = Sample::clean(&mut rng).with(flaw, &mut rng);
        let (status, output, errors) = pipe(&format!("table {flag}"), file.as_bytes());

        let case = format!("seed {seed}, {flaw:?} in row {row}, {flag}\n{file}{errors}");
        assert!(!errors.contains(MARK), "{case}");
        if let Flaw::None = flaw {
            assert!(status == 0 && errors.is_empty() && !output.contains(MARK), "{case}");
            let decode = format!("table {}", flag.replace("--encode", "--decode"));
            assert_eq!(pipe(&decode, output.as_bytes()), (0, file, String::new()));
        } else if output.contains(MARK) {
            assert!(status == 1 && named_rows(&errors).contains(&row), "{case}");
        }
    }
}
