//! The workloads as a Rust programmer would write them, with checked arithmetic.
//!
//! `black_box` hides only the starting values, which a story's globals hide too.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fmt::Display;
use std::hint::black_box;

use fate_bench::Outcome;

pub use super::games::{battle, shop};
use super::{Screen, TURNS};

pub(super) fn report(
    screen: &mut Screen,
    play: impl FnOnce(&mut Screen) -> Option<()>,
) -> Outcome<()> {
    Ok(play(screen).ok_or("a fault")?)
}

pub(super) fn result<T: Display>(
    screen: &mut Screen,
    compute: impl FnOnce() -> Option<T>,
) -> Outcome<()> {
    report(screen, |screen| compute().map(|result| screen.show(format_args!("{result}"))))
}

pub(super) fn next_seed(seed: i64) -> Option<i64> {
    seed.checked_mul(1_103_515_245)?.checked_add(12345)?.checked_rem_euclid(2_147_483_648)
}

pub fn dialogue(screen: &mut Screen) -> Outcome<()> {
    report(screen, |screen| {
        let (mut day, mut gold, mut potions, mut hp, price, name) =
            black_box((0i64, 20i64, 0i64, 5i64, 7i64, "Ada"));
        for turn in 0..TURNS {
            day = day.checked_add(1)?;
            screen.show(format_args!(
                "On day {day} the trader {name} enters the market with {gold} gold."
            ));
            if gold > 15 {
                screen.show(format_args!("The merchant smiles at {name} warmly."));
            } else {
                screen.show(format_args!("The merchant frowns at {name} coldly."));
            }
            screen.show(format_args!("Buy a potion for {price} gold"));
            screen.show(format_args!("Work for a while"));
            screen.show(format_args!("Rest at the inn"));
            match turn % 3 {
                _ if turn + 1 == TURNS => break,
                0 => {
                    gold = gold.checked_sub(price)?;
                    potions = potions.checked_add(1)?;
                    screen.show(format_args!("You now own {potions} potions."));
                }
                1 => {
                    gold = gold.checked_add(price)?;
                    screen.show(format_args!("You now have {gold} gold."));
                }
                _ => {
                    hp = hp.checked_add(3)?.checked_rem_euclid(10)?;
                    screen.show(format_args!("You wake with {hp} health."));
                }
            }
        }
        Some(())
    })
}

pub fn checksum(screen: &mut Screen) -> Outcome<()> {
    result(screen, || {
        let (mut sum, mut round) = black_box((0i64, 0i64));
        while round < 100_000 {
            sum = sum.checked_mul(31)?.checked_add(round)?.checked_rem_euclid(65521)?;
            round = round.checked_add(1)?;
        }
        Some(sum)
    })
}

pub fn fib(screen: &mut Screen) -> Outcome<()> {
    fn fib(n: i64) -> Option<i64> {
        if n < 2 { Some(n) } else { fib(n.checked_sub(1)?)?.checked_add(fib(n.checked_sub(2)?)?) }
    }
    result(screen, || fib(black_box(22)))
}

pub fn lists(screen: &mut Screen) -> Outcome<()> {
    result(screen, || {
        let (mut numbers, mut seed) = (Vec::new(), black_box(1));
        for _ in 0..20_000 {
            seed = next_seed(seed)?;
            numbers.push(seed.checked_rem_euclid(100_000)?);
        }
        let mut numbers: Vec<i64> =
            numbers.iter().map(|n| n.checked_mul(3)?.checked_add(1)).collect::<Option<_>>()?;
        numbers.retain(|n| n.rem_euclid(7) < 5);
        numbers.sort();
        numbers.iter().try_fold(0i64, |sum, n| {
            sum.checked_mul(31)?.checked_add(*n)?.checked_rem_euclid(1_000_003)
        })
    })
}

pub fn queue(screen: &mut Screen) -> Outcome<()> {
    result(screen, || {
        let (mut queue, mut sum): (VecDeque<i64>, i64) = black_box(((1..=1000).collect(), 0));
        for round in 0..100_000 {
            let first = queue.pop_front()?;
            sum = sum.checked_add(first)?;
            queue.push_back(first.checked_add(round)?.checked_rem_euclid(1009)?);
        }
        Some(sum)
    })
}

pub fn sieve(screen: &mut Screen) -> Outcome<()> {
    result(screen, || {
        let mut divisors = black_box(vec![0i64; 20_001]);
        for divisor in 1..=20_000i64 {
            let mut multiple = divisor;
            while multiple <= 20_000 {
                let count = divisors.get_mut(usize::try_from(multiple).ok()?)?;
                *count = count.checked_add(1)?;
                multiple = multiple.checked_add(divisor)?;
            }
        }
        Some(divisors.iter().filter(|count| **count == 2).count())
    })
}

pub fn sets(screen: &mut Screen) -> Outcome<()> {
    result(screen, || {
        let (mut seen, mut seed, mut repeats) = (BTreeSet::new(), black_box(1), 0i64);
        for _ in 0..20_000 {
            seed = next_seed(seed)?;
            let number = seed.checked_rem_euclid(30011)?;
            if seen.contains(&number) {
                repeats = repeats.checked_add(1)?;
                seen.remove(&number);
            } else {
                seen.insert(number);
            }
        }
        Some(format!("{repeats} {}", seen.len()))
    })
}

pub fn dicts(screen: &mut Screen) -> Outcome<()> {
    result(screen, || {
        let (mut counts, mut seed) = (BTreeMap::<i64, i64>::new(), black_box(1));
        for _ in 0..20_000 {
            seed = next_seed(seed)?;
            let key = seed.checked_rem_euclid(5003)?;
            counts.insert(key, counts.get(&key).unwrap_or(&0).checked_add(1)?);
        }
        counts.values().try_fold(0i64, |sum, count| sum.checked_add(count.checked_mul(*count)?))
    })
}

pub fn passing(screen: &mut Screen) -> Outcome<()> {
    fn add_window(numbers: &[i64], from: i64, mut sum: i64) -> Option<i64> {
        for index in from..from.checked_add(50)? {
            sum = sum
                .checked_add(*numbers.get(usize::try_from(index).ok()?)?)?
                .checked_rem_euclid(1_000_003)?;
        }
        Some(sum)
    }
    result(screen, || {
        let large: Vec<i64> = black_box((1..=100_000).collect());
        (0..2000i64).try_fold(0, |sum, visit| add_window(&large, visit.checked_mul(37)?, sum))
    })
}

pub fn pointers(screen: &mut Screen) -> Outcome<()> {
    struct Fighter {
        health: i64,
        power: i64,
        next: Option<usize>,
    }
    result(screen, || {
        let (mut fighters, mut first, mut total) = (Vec::new(), None, 0i64);
        for health in 0..black_box(1000i64) {
            fighters.push(Fighter { health, power: health.checked_rem_euclid(13)?, next: first });
            first = Some(fighters.len() - 1);
        }
        for _ in 0..100 {
            let mut current = first?;
            while let Some(next) = fighters.get(current)?.next {
                let damage = fighters.get(current)?.power.checked_mul(7)?;
                let victim = fighters.get_mut(next)?;
                victim.health = victim.health.checked_add(damage)?.checked_rem_euclid(1009)?;
                total = total.checked_add(victim.health)?;
                current = next;
            }
        }
        Some(total)
    })
}
