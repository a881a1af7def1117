namespace ProfileScaler.Reliability;

/// <summary>One phase of a rollout.</summary>
/// <param name="Runs">Its runs.</param>
/// <param name="TotalRuns">The runs of it and all earlier phases.</param>
/// <param name="Risk">The chance of a failure in it, if no earlier phase had one.</param>
/// <param name="OverallRisk">The chance of a failure in it or an earlier phase.</param>
public sealed record RolloutPhase(long Runs, long TotalRuns, double Risk, double OverallRisk);
