namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>What the user asks of a rollout.</summary>
/// <param name="Runs">The number of runs to come in operation.</param>
/// <param name="Confidence">The level of the bound on the failure probability.</param>
/// <param name="Risk">If given, asks for phases that each have at most this chance of a failure.</param>
/// <param name="FewerThan">If given, asks for the chance of fewer than this many failures.</param>
/// <param name="Target">If given, asks for the chance that the failure probability is at most this.</param>
internal sealed record RolloutQuestion(long Runs, double Confidence, double? Risk, long? FewerThan, double? Target)
{
    /// <summary>If given, asks for phases that are each at most this many times the one before.</summary>
    public double? Multiple { get; init; }

    /// <summary>Asks for an interval for the failure probability.</summary>
    public bool TwoSided { get; init; }

    /// <summary>If given, asks for the chance that the failure probability lies between this and the target.</summary>
    public double? Above { get; init; }

    public bool AsksForPhases => Risk is not null || Multiple is not null;

    /// <summary>Whether it asks for more than the chance of a failure, the mean and the credible bound.</summary>
    public bool AsksForMore => AsksForPhases || TwoSided || FewerThan is not null || Target is not null;
}
