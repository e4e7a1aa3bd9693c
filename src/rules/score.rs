//! The scores.

use crate::model::Minutes;

/// When 90% are restored, from each spot's finish and customers. Reorders them.
pub fn restored_90(mut restorations: &mut [(Minutes, f64)]) -> Minutes {
    let customers = |part: &[(Minutes, f64)]| part.iter().map(|&(_, count)| count).sum::<f64>();
    let mut missing = 0.9 * customers(restorations) - 1e-9;
    let mut moment = 0.0;
    while missing > 0.0 && !restorations.is_empty() {
        let middle = restorations.len() / 2;
        let (earlier, &mut (finish, count), later) =
            restorations.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0));
        let restored_earlier = customers(earlier);
        if restored_earlier >= missing {
            restorations = earlier;
        } else {
            (moment, missing) = (finish, missing - restored_earlier - count);
            restorations = later;
        }
    }
    moment
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ninety_percent_counts_customers_and_not_spots() {
        assert_eq!(restored_90(&mut [(50.0, 1.0), (10.0, 8.0), (30.0, 1.0), (40.0, 0.0)]), 30.0);
        assert_eq!(restored_90(&mut [(50.0, 2.0), (10.0, 8.0)]), 50.0);
        assert_eq!(restored_90(&mut [(50.0, 0.0)]), 0.0);
    }
}
