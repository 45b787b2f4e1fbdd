//! Newton's dots: `ẋ` and `ẍ`, as one character or as a letter with a combining mark.

use crate::parse::lex::{COMBINING_DOTS, Item, Lexeme, Symbol};
use crate::syntax::Argument;

/// Each letter, and then itself with the dots.
const ONE_DOT: &str =
    "aȧbḃcċdḋeėfḟgġhḣmṁnṅoȯpṗrṙsṡtṫwẇxẋyẏzżAȦBḂCĊDḊEĖFḞGĠHḢIİMṀNṄOȮPṖRṘSṠTṪWẆXẊYẎZŻ";
const TWO_DOTS: &str = "aäeëhḧiïoötẗuüwẅxẍyÿAÄEËHḦIÏOÖUÜWẄXẌYŸ";

struct Dotted {
    letter: char,
    order: usize,
}

fn dotted(character: char) -> Option<Dotted> {
    [ONE_DOT, TWO_DOTS].into_iter().zip(1..).find_map(|(table, order)| {
        let mut pairs = table.chars().step_by(2).zip(table.chars().skip(1).step_by(2));
        pairs.find(|&(_, own)| own == character).map(|(letter, _)| Dotted { letter, order })
    })
}

/// A letter such as `ÿ` may be a name. It is a derivative only if its plain letter is in the text too, in some
/// form, and it is neither an argument nor differentiated itself.
pub fn rewrite(mut lexemes: Vec<Lexeme>, arguments: &[Argument]) -> Vec<Lexeme> {
    let text: String =
        lexemes.iter().filter_map(Lexeme::word).map(|word| word.name.as_str()).collect();
    let primed = lexemes
        .windows(2)
        .filter(|pair| pair[1].is(Symbol::Prime))
        .filter_map(|pair| pair[0].word());
    let names: String = primed
        .map(|word| word.name.as_str())
        .chain(arguments.iter().map(|own| own.name.as_str()))
        .collect();
    for lexeme in &mut lexemes {
        let Item::Word(word) = &mut lexeme.item else { continue };
        let marks =
            word.name.chars().filter_map(|own| COMBINING_DOTS.iter().position(|&mark| mark == own));
        let dots: usize = marks.map(|at| at + 1).sum();
        let stem = word.name.trim_end_matches(|own: char| own.is_numeric() || own == '_');
        let Some(last) = stem.chars().next_back() else { continue };
        if COMBINING_DOTS.contains(&last)
            && !stem.trim_end_matches(COMBINING_DOTS).contains(COMBINING_DOTS)
        {
            (word.name, word.order) = (word.name.replace(COMBINING_DOTS, ""), word.order + dots);
        } else if let Some(Dotted { letter, order }) =
            dotted(last).filter(|_| !names.contains(last))
            && text.chars().any(|own| {
                own == letter
                    || (own != last && dotted(own).is_some_and(|other| other.letter == letter))
            })
        {
            let at = stem.len() - last.len_utf8();
            word.name.replace_range(at..at + last.len_utf8(), &letter.to_string());
            word.order += order;
        }
    }
    lexemes
}
