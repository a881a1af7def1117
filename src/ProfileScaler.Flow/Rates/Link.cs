namespace ProfileScaler.Flow.Rates;

/// <summary>An edge of a <see cref="RateNetwork"/>: the node that holds the link runs its target.</summary>
/// <param name="Target">A node that was added earlier, or <see cref="RateNetwork.Absent"/>.</param>
/// <param name="Times">How often the target runs each time that the link is taken.</param>
/// <param name="Claim">
/// Only <see cref="DominanceRule"/> reads this, so it affects no bound. The links to one target share the target's
/// length in proportion to their claims. It is null if the target is simply what comes next in the same method.
/// </param>
internal readonly record struct Link(int Target, double Times = 1, float? Claim = null)
{
    /// <summary>The claim of a link that is given none of its target's length.</summary>
    public const float ZeroClaim = 0;

    /// <summary>The claim of the link to which its target's length belongs.</summary>
    public const float FullClaim = 1;

    /// <summary>A link to nothing, which a network drops.</summary>
    public static Link Absent => new(RateNetwork.Absent);
}
