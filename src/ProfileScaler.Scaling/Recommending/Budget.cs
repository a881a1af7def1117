namespace ProfileScaler.Scaling.Recommending;

/// <summary>What a plan may spend on extra runs.</summary>
/// <param name="Amount">A number of runs, or of seconds if the user gave a time.</param>
/// <param name="MissesTarget">True if the user set a target that no budget was found to reach.</param>
internal sealed record Budget(double Amount, bool MissesTarget = false);
