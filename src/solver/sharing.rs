//! How far rule 5 lets teams share a repair.

use crate::problem::Problem;

impl Problem {
    /// For each spot, a number of teams that no valid plan exceeds there.
    pub fn most_teams(&self) -> Vec<usize> {
        let slowest = self.teams.iter().map(|crew| crew.rate).fold(f64::MAX, f64::min);
        let min_help = self.scenario.rules.min_help;
        // Summing rule 5 over k teams gives work ≥ min_help × (k − 1) × their rates.
        let by_help = |work: f64| match min_help * slowest {
            0.0 => usize::MAX,
            least => (0.5 + (0.25 + (work + 1e-3) / least).sqrt()) as usize,
        };
        let most = |job: &crate::problem::SpotData| {
            by_help(job.work).min(job.max_teams).min(self.teams.len())
        };
        // Teams that had all set off before now are excused from it.
        let mut teams: Vec<usize> = self.spots.iter().map(most).collect();
        let mut begun = vec![0; teams.len()];
        for spot in self.teams.iter().filter(|crew| crew.has_begun).map(|crew| crew.fixed[0]) {
            begun[spot] += 1;
            teams[spot] = teams[spot].max(begun[spot]);
        }
        teams
    }
}
