//! The equation's text, from wherever it is and however it was saved.

use crate::failure::Failure;
use crate::options::Options;
use std::io::{IsTerminal, Read};
use std::path::Path;

/// Room for the longest equation in UTF-16, and for comments.
const MAX_BYTES: u64 = 4 << 20;

/// Without comments and blank lines.
pub fn of_equation(options: &Options) -> Result<String, Failure> {
    let text = match (options.equation.as_deref(), options.file.as_deref()) {
        (Some(text), _) if text != "-" => text.into(),
        (_, Some(path)) if path != Path::new("-") => {
            read(&path.display().to_string(), std::fs::File::open(path))?
        }
        (None, None) if std::io::stdin().is_terminal() => return Err(Failure::NoEquation),
        (given, path) => {
            let text = read("standard input", Ok(std::io::stdin()))?;
            if text.is_empty() && given.is_none() && path.is_none() {
                return Err(Failure::NoEquation);
            }
            text
        }
    };
    // Old editors on Windows end a file with Ctrl-Z.
    let lines = text.trim_end_matches('\u{1a}').split(['\n', '\r']);
    let lines = lines.map(|line| {
        line.split('#').next().unwrap_or_default().trim_start_matches('\u{feff}').trim()
    });
    Ok(lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n"))
}

fn read(name: &str, source: std::io::Result<impl Read>) -> Result<String, Failure> {
    let (failure, mut bytes) =
        (|cause: String| Failure::Reading { name: name.into(), cause }, Vec::new());
    source
        .and_then(|source| source.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| failure(error.to_string()))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(failure(format!("it is past the limit of {} MiB", MAX_BYTES >> 20)));
    }
    decode(&bytes).map_err(failure)
}

/// No equation has a zero byte in UTF-8. In UTF-16 each ASCII character has one, whose place shows the byte order.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let zeros_from =
        |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match (bytes, zeros_from(0), zeros_from(1)) {
        ([0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..], ..) => {
            Err("it is in UTF-32; save it as UTF-8".into())
        }
        ([0xff, 0xfe, ..], ..) => from_utf16(bytes, u16::from_le_bytes),
        ([0xfe, 0xff, ..], ..) => from_utf16(bytes, u16::from_be_bytes),
        (_, even, odd) if 8 * odd > bytes.len() && odd > even => {
            from_utf16(bytes, u16::from_le_bytes)
        }
        (_, even, _) if 8 * even > bytes.len() => from_utf16(bytes, u16::from_be_bytes),
        _ => from_utf8(bytes),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, rest) = bytes.as_chunks::<2>();
    let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>());
    text.ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| "it starts as UTF-16 but is damaged; save it as UTF-8".into())
}

/// A comment may be in any code page.
fn from_utf8(bytes: &[u8]) -> Result<String, String> {
    let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
    let is_damaged = |line: &str| {
        line.split('#').next().is_some_and(|own| own.contains(char::REPLACEMENT_CHARACTER))
    };
    match text.split(['\n', '\r']).position(is_damaged) {
        Some(index) => {
            Err(format!("line {} is neither UTF-8 nor UTF-16; save it as UTF-8", index + 1))
        }
        None => Ok(text),
    }
}
