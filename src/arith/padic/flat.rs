//! Long lists of balls. Over Q_p a list has one precision and lies on bare limbs, so that the
//! bookkeeping of balls is done once for a whole sum.

use super::local::{Local, LocalField};
use super::qp::{Ball, INFINITE};
use crate::arith::divider::Divider;
use crate::arith::dots::dot_table;
use crate::arith::integer::floor_log;
use crate::arith::matrix::Matrix;
use crate::arith::modulus::copied;
use crate::arith::ring::Ring;
use crate::control::Control;
use crate::error::{Error, Result};

#[derive(Clone)]
pub enum List {
    Flat(Flat),
    Balls(Vec<Local>),
}

/// p^valuation times integers that are known modulo p^digits.
#[derive(Clone)]
pub struct Flat {
    valuation: i64,
    digits: i64,
    limbs: Vec<u64>,
}

impl List {
    /// The smallest list that contains these balls.
    pub fn new(k: &LocalField, entries: Vec<Local>) -> Self {
        let balls = entries.iter().map(|c| if let Local::Base(x) = c { Some(x) } else { None });
        let Some(balls) = balls.collect::<Option<Vec<_>>>() else { return Self::Balls(entries) };
        let least = |measure: fn(&Ball) -> i64| balls.iter().map(|ball| measure(ball)).min();
        let valuation = least(Ball::least_valuation).unwrap_or(INFINITE);
        let digits = least(Ball::precision).unwrap_or(INFINITE) - valuation;
        let mut limbs = Vec::with_capacity(balls.len() * k.qp().modulus().width());
        balls.iter().for_each(|ball| limbs.extend_from_slice(&k.qp().limbs_over(ball, valuation)));
        Self::Flat(Flat { valuation, digits, limbs })
    }

    /// Residues that stand for integers known modulo p^digits.
    pub fn of_residues(limbs: Vec<u64>, digits: i64) -> Self {
        Self::Flat(Flat { valuation: 0, digits, limbs })
    }

    pub fn into_balls(self, k: &LocalField) -> Vec<Local> {
        match self {
            Self::Balls(balls) => balls,
            Self::Flat(Flat { valuation, digits, limbs }) => {
                let ball = |x| Local::Base(k.qp().normalised(valuation, digits, copied(x)));
                limbs.chunks_exact(k.qp().modulus().width()).map(ball).collect()
            }
        }
    }

    /// The entries at these positions, with zero for `None`.
    pub fn select(&self, k: &LocalField, positions: impl Iterator<Item = Option<usize>>) -> Self {
        match self {
            Self::Balls(balls) => {
                Self::Balls(positions.map(|i| i.map_or(k.zero(), |i| balls[i].clone())).collect())
            }
            Self::Flat(flat) => {
                let n = k.qp().modulus().width();
                let mut limbs = Vec::with_capacity(n * positions.size_hint().0);
                for position in positions {
                    match (position, n) {
                        (None, _) => limbs.resize(limbs.len() + n, 0),
                        (Some(i), 1) => limbs.push(flat.limbs[i]),
                        (Some(i), 2) => limbs.extend(flat.limbs.as_chunks::<2>().0[i]),
                        (Some(i), _) => limbs.extend_from_slice(&flat.limbs[i * n..][..n]),
                    }
                }
                Self::Flat(Flat { limbs, ..*flat })
            }
        }
    }

    fn flats(lists: &[Self]) -> Option<Vec<&Flat>> {
        lists
            .iter()
            .map(|list| if let Self::Flat(flat) = list { Some(flat) } else { None })
            .collect()
    }

    /// Divides the entries of each list by 1, 2, …, `length` in turn.
    pub fn over_indices(
        k: &LocalField,
        lists: Vec<Self>,
        length: usize,
        control: &Control,
    ) -> Result<Vec<Self>> {
        let Some(flats) = Self::flats(&lists) else {
            let reciprocals = k.reciprocals(1..length as i64 + 1)?;
            let divide = |list: Self| {
                let balls = list.into_balls(k);
                let quotients = balls.iter().zip(&reciprocals).map(|(c, r)| k.mul(c, r));
                control.check().map(|()| Self::Balls(quotients.collect()))
            };
            return lists.into_iter().map(divide).collect();
        };
        // 1/n is p^(−loss) times the integer power/unit.
        let (m, loss) = (k.qp().modulus(), floor_log(k.prime(), length as u64));
        let p = k.prime().to_u64().unwrap_or(u64::MAX);
        let (mut units, mut powers) =
            (Vec::from_iter(1..=length as u64), vec![p.pow(loss as u32); length]);
        for step in (1..=loss as u32).map(|i| p.pow(i) as usize) {
            for i in (step - 1..length).step_by(step) {
                (units[i], powers[i]) = (units[i] / p, powers[i] / p);
            }
        }
        let mut quotients = vec![Vec::with_capacity(length * m.width()); flats.len()];
        if let Some(reciprocals) = (p > 2).then(|| m.word_reciprocals(&units)).flatten() {
            let mut weights = Vec::with_capacity(reciprocals.len());
            let mut last = (1, m.encode_word(1));
            for &power in &powers {
                if power != last.0 {
                    last = (power, m.encode_word(power));
                }
                weights.extend_from_slice(&last.1);
            }
            let weights = m.products(&weights, &reciprocals);
            quotients = flats.iter().map(|flat| m.products(&flat.limbs, &weights)).collect();
        } else {
            let (mut room, failure) = (Vec::new(), || Error::internal("an index is no unit"));
            for (i, (&unit, &power)) in units.iter().zip(&powers).enumerate() {
                if i % 256 == 0 {
                    control.check()?;
                }
                let divider = Divider::new(m, unit).ok_or_else(failure)?;
                for (flat, list) in flats.iter().zip(&mut quotients) {
                    let term = [(&flat.limbs[i * m.width()..][..m.width()], power as i64)];
                    divider
                        .push_quotient(list, term.into_iter(), 1, &mut room)
                        .ok_or_else(failure)?;
                }
            }
        }
        let list = |(flat, limbs): (&Flat, _)| {
            Self::Flat(Flat { valuation: flat.valuation - loss, digits: flat.digits, limbs })
        };
        Ok(flats.into_iter().zip(quotients).map(list).collect())
    }

    /// The dot product of each row with each column; all have one length. A sum of products of
    /// integers is known to the fewer of their digits.
    pub fn dots(
        k: &LocalField,
        rows: &[Self],
        columns: &[Self],
        control: &Control,
    ) -> Result<Matrix<LocalField>> {
        let Some((rows, columns)) = Self::flats(rows).zip(Self::flats(columns)) else {
            let columns = Vec::from_iter(columns.iter().map(|list| list.clone().into_balls(k)));
            let row = |list: &Self| {
                let row = list.clone().into_balls(k);
                control.check().map(|()| columns.iter().map(|column| k.dot(&row, column)).collect())
            };
            return rows.iter().map(row).collect();
        };
        let [left, right] =
            [&rows, &columns].map(|a| Vec::from_iter(a.iter().map(|a| &a.limbs[..])));
        let mut sums = dot_table(k.qp().modulus(), &left, &right, control)?.into_iter();
        let row = |a: &&Flat| {
            let entry = |(b, sum): (&&Flat, _)| {
                Local::Base(k.qp().normalised(
                    a.valuation + b.valuation,
                    a.digits.min(b.digits),
                    sum,
                ))
            };
            columns.iter().zip(&mut sums).map(entry).collect()
        };
        Ok(rows.iter().map(row).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::Random;

    #[test]
    fn flat_sums_contain_those_of_the_balls_and_lose_only_the_spread() {
        const LENGTH: usize = 30;
        let (mut random, control) = (Random(2), Control::default());
        for (p, digits) in [(2, 30), (2, 400), (3, 10), (7, 40), (7, 300), (1000003, 9)] {
            let k = LocalField::base(&p.into(), digits);
            let mut ball = |i: i64| {
                let centre =
                    k.shift(&k.int(random.between(-999, 999) * (i % 5)), random.between(-2, 2));
                if i % 3 == 0 { k.widen(&centre, digits - random.between(0, 2)) } else { centre }
            };
            let lists = [(); 5].map(|()| Vec::from_iter((0..LENGTH as i64).map(&mut ball)));
            let table = |list: &dyn Fn(Vec<Local>) -> List| {
                let positions = || (0..LENGTH).map(|i| (LENGTH - 3).checked_sub(i));
                let lists = lists.clone().map(list);
                let columns = lists[2..].iter().map(|list| list.select(&k, positions())).collect();
                let columns = List::over_indices(&k, columns, LENGTH, &control).unwrap();
                List::dots(&k, &lists[..2], &columns, &control).unwrap().concat()
            };
            let (fast, plain) = (table(&|balls| List::new(&k, balls)), table(&List::Balls));
            let least = digits - 4 - floor_log(k.prime(), LENGTH as u64);
            assert_eq!((fast.len(), plain.len()), (6, 6));
            for (fast, plain) in fast.iter().zip(&plain) {
                assert!((least..=k.precision(plain)).contains(&k.precision(fast)));
                assert_eq!(k.valuation(&k.sub(fast, plain)), None, "p = {p}");
            }
        }
    }
}
