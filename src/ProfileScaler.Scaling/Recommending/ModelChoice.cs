using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>The model that advice goes by: the user's choice, or else reach wherever that is known.</summary>
/// <param name="Model">What counts as one trial of a segment.</param>
/// <param name="WhyNoReach">Which profile lacks reach and how to record it, or null if none does.</param>
internal sealed record ModelChoice(EvidenceModel Model, string? WhyNoReach)
{
    public bool ReachIsKnown => WhyNoReach is null;

    /// <param name="wanted">The user's choice, if any.</param>
    /// <param name="evidence">The test and candidate profiles. A field profile can do without reach.</param>
    /// <exception cref="BadInputException">The user chose reach, and a profile has none.</exception>
    public static ModelChoice Of(EvidenceModel? wanted, IEnumerable<SegmentTable> evidence)
    {
        var lacking = evidence.FirstOrDefault(table => !table.HasReach);
        if (lacking is null)
        {
            return new ModelChoice(wanted ?? EvidenceModel.Reach, WhyNoReach: null);
        }

        var reason = ReachEvidence.Missing(lacking).Reason;
        if (wanted == EvidenceModel.Reach)
        {
            throw new BadInputException($"--by reach cannot be used. {reason}");
        }

        return new ModelChoice(EvidenceModel.Executions, reason);
    }
}
