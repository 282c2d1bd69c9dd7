//! Any serialisable struct as a row of CSV, so that the columns cannot drift from the JSON.

use serde::Serialize;
use serde_json::ser::{CharEscape, Formatter, Serializer};
use std::io::{self, Write};

/// What makes a spreadsheet take a cell for a formula, with the full-width forms of East Asia.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// Where some spreadsheet may begin a new cell: one set for semicolons overlooks our quotes.
const CELL_BORDERS: [char; 5] = [',', ';', '\t', '\n', '\r'];
/// The fields of this struct keep their own names, as they do in a stride.
const UNPREFIXED: &str = "cycle";

/// A header from `sample`, which an empty table needs too, and then the rows.
pub(super) fn write_table<T: Serialize>(
    out: &mut dyn Write,
    sample: &T,
    rows: &[T],
) -> io::Result<()> {
    writeln!(out, "{}", header(sample)?)?;
    let mut line = Vec::new();
    for row in rows {
        line.clear();
        write_cells(&mut line, row, None)?;
        line.push(b'\n');
        out.write_all(&line)?;
    }
    Ok(())
}

/// The names of the fields. Those of an inner struct follow its name: `over_10_s_bouts`.
pub(super) fn header(row: &impl Serialize) -> io::Result<String> {
    let mut names = Vec::new();
    write_cells(&mut Vec::new(), row, Some(&mut names))?;
    Ok(names.join(","))
}

/// The values of the fields. Numbers are written as in JSON, and unknown is empty.
pub(super) fn cells(row: &impl Serialize) -> io::Result<String> {
    let mut line = Vec::new();
    write_cells(&mut line, row, None)?;
    String::from_utf8(line).map_err(io::Error::other)
}

fn write_cells(
    line: &mut Vec<u8>,
    row: &impl Serialize,
    names: Option<&mut Vec<String>>,
) -> io::Result<()> {
    let cells = Cells { names, ..Cells::default() };
    row.serialize(&mut Serializer::with_formatter(&mut *line, cells))?;
    // The comma after the last cell.
    line.pop();
    Ok(())
}

/// Text that a spreadsheet shows and never runs: an apostrophe stands before what would be a formula.
fn text_cell(text: &str) -> String {
    let (mut cell, mut may_begin_cell) = (String::new(), true);
    for sign in text.chars() {
        if may_begin_cell && FORMULA_SIGNS.contains(&sign) {
            cell.push('\'');
        }
        let is_passed_over = sign.is_whitespace() || sign.is_control() || sign == '"';
        may_begin_cell = CELL_BORDERS.contains(&sign) || (may_begin_cell && is_passed_over);
        cell.push(sign);
    }
    if cell.contains(CELL_BORDERS) || cell.contains('"') {
        return format!("\"{}\"", cell.replace('"', "\"\""));
    }
    cell
}

/// Drops JSON's keys and punctuation, and ends each value with a comma.
#[derive(Default)]
struct Cells<'a> {
    /// Where the columns' names go, if they are wanted.
    names: Option<&'a mut Vec<String>>,
    /// The keys that lead to the present value; kept only for `names`.
    keys: Vec<String>,
    text: String,
    is_key: bool,
    /// The value that just ended was a struct, whose cells have their commas.
    was_struct: bool,
}

impl Formatter for Cells<'_> {
    fn write_null<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        Ok(())
    }

    fn begin_string<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.text.clear();
        Ok(())
    }

    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        _: &mut W,
        part: &str,
    ) -> io::Result<()> {
        self.text.push_str(part);
        Ok(())
    }

    fn write_char_escape<W: ?Sized + Write>(
        &mut self,
        _: &mut W,
        sign: CharEscape,
    ) -> io::Result<()> {
        self.text.push(match sign {
            CharEscape::Quote => '"',
            CharEscape::ReverseSolidus => '\\',
            CharEscape::Solidus => '/',
            CharEscape::LineFeed => '\n',
            CharEscape::CarriageReturn => '\r',
            CharEscape::Tab => '\t',
            CharEscape::Backspace | CharEscape::FormFeed | CharEscape::AsciiControl(_) => {
                char::REPLACEMENT_CHARACTER
            }
        });
        Ok(())
    }

    fn end_string<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        if self.is_key { Ok(()) } else { out.write_all(text_cell(&self.text).as_bytes()) }
    }

    fn begin_array<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        Err(io::Error::other("a list does not fit into one cell"))
    }

    fn begin_object<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        Ok(())
    }

    fn end_object<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.was_struct = true;
        Ok(())
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, _: &mut W, _: bool) -> io::Result<()> {
        self.is_key = true;
        Ok(())
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.is_key = false;
        if self.names.is_some() {
            self.keys.push(self.text.clone());
        }
        Ok(())
    }

    fn end_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        let key = self.keys.pop();
        if std::mem::take(&mut self.was_struct) {
            return Ok(());
        }
        if let Some(names) = &mut self.names {
            let outer = self.keys.iter().filter(|key| *key != UNPREFIXED).cloned();
            names.push(outer.chain(key).collect::<Vec<_>>().join("_"));
        }
        out.write_all(b",")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn inner_structs_become_columns_and_unknown_is_empty() {
        let row =
            json!({"a": -1.5, "b": {"c": null, "d": true}, "cycle": {"e": "x\"y"}, "f": null});
        assert_eq!(header(&row).unwrap(), "a,b_c,b_d,e,f");
        assert_eq!(cells(&row).unwrap(), "-1.5,,true,\"x\"\"y\",");
        assert!(cells(&json!({"a": [1, 2]})).is_err());
    }

    #[test]
    fn text_is_never_a_formula() {
        for (text, cell) in [
            ("=1+1", "'=1+1"),
            (" @SUM(A1)", " '@SUM(A1)"),
            ("\t-2", "\"\t'-2\""),
            ("a;+b", "\"a;'+b\""),
            ("＝1", "'＝1"),
            ("2024-03-01", "2024-03-01"),
        ] {
            assert_eq!(text_cell(text), cell);
        }
    }
}
