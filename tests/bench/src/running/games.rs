//! The shop and the battle in plain Rust, with checked arithmetic.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::hint::black_box;

use fate_bench::Outcome;

use super::plain::{next_seed, report, result};
use super::{Screen, TURNS};

pub fn shop(screen: &mut Screen) -> Outcome<()> {
    struct Ware {
        name: &'static str,
        price: i64,
        pitch: String,
    }
    let stock = [
        ("rope", 4),
        ("lantern", 12),
        ("bread", 2),
        ("compass", 31),
        ("blanket", 9),
        ("knife", 17),
    ];
    let ware = |(name, price)| Ware { name, price, pitch: format!("The finest *{name}* in town") };
    report(screen, |screen| {
        let (wares, mut gold): (Vec<_>, i64) = black_box((stock.map(ware).into(), 100));
        let (mut bag, mut receipt, mut offered) = (BTreeMap::new(), String::new(), Vec::new());
        for turn in 0..TURNS {
            screen.show(format_args!("You have *{gold}* gold."));
            offered.clear();
            for ware in wares.iter().filter(|ware| gold >= ware.price) {
                screen.show(format_args!("Buy the {} for {}", ware.name, ware.price));
                offered.push(ware);
            }
            screen.show(format_args!("Work"));
            match offered.get(turn % (offered.len() + 1)) {
                _ if turn + 1 == TURNS => break,
                Some(Ware { name, price, pitch }) => {
                    gold = gold.checked_sub(*price)?;
                    let count: &mut i64 = bag.entry(*name).or_default();
                    *count = count.checked_add(1)?;
                    receipt.clear();
                    write!(receipt, "*{name}* at {price}").ok()?;
                    screen.show(format_args!("{pitch}! You have {count} now."));
                }
                None => {
                    gold = gold.checked_add(60)?;
                    screen.show(format_args!("Your last receipt says: {receipt}."));
                }
            }
        }
        Some(())
    })
}

pub fn battle(screen: &mut Screen) -> Outcome<()> {
    struct Fighter {
        #[expect(dead_code, reason = "the story's fighters carry one too")]
        name: &'static str,
        health: i64,
        power: i64,
        speed: i64,
    }
    result(screen, || {
        let (mut fighters, mut seed, mut total) = black_box((Vec::<Fighter>::new(), 1, 0i64));
        for _ in 0..2000 {
            while fighters.len() < 16 {
                seed = next_seed(seed)?;
                fighters.push(Fighter {
                    name: "recruit",
                    health: seed.checked_rem_euclid(31)?.checked_add(20)?,
                    power: seed.checked_rem_euclid(7)?.checked_add(1)?,
                    speed: seed.checked_rem_euclid(101)?,
                });
            }
            fighters.sort_by_key(|fighter| std::cmp::Reverse(fighter.speed));
            for index in 0..16 {
                let [attacker, victim] =
                    fighters.get_disjoint_mut([index, (index + 5) % 16]).ok()?;
                victim.health = victim.health.checked_sub(attacker.power)?;
                let speed = attacker.speed.checked_mul(7)?.checked_add(victim.power)?;
                attacker.speed = speed.checked_rem_euclid(101)?;
            }
            fighters.retain(|fighter| fighter.health > 0);
            let health = fighters.iter().try_fold(0i64, |sum, it| sum.checked_add(it.health))?;
            total = total.checked_add(health)?;
        }
        Some(total)
    })
}
