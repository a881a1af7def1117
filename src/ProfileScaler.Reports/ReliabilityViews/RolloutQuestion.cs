namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>What the user asks of a rollout.</summary>
/// <param name="Runs">The number of runs to come in operation.</param>
/// <param name="Confidence">The level of the bound on the failure probability.</param>
/// <param name="Risk">If given, asks for phases that each have at most this chance of a failure.</param>
/// <param name="FewerThan">If given, asks for the chance of fewer than this many failures.</param>
/// <param name="Target">If given, asks for the chance that the failure probability is at most this.</param>
internal sealed record RolloutQuestion(long Runs, double Confidence, double? Risk, long? FewerThan, double? Target);
