namespace ProfileScaler.Flow.Rates;

/// <summary>
/// The links by which a network calls a method or dispatcher, one for each way in which the call can end.
/// </summary>
/// <remarks>
/// A link is absent if no path ends in that way, and a network drops such a link. Throws are followed only for the fair
/// profile. For the path bound, <c>Throws</c> is always absent, and the caller goes on after every call, which errs
/// high. Claims serve only the dominance rule, and affect no bound.
/// </remarks>
/// <param name="Returns">The paths after which the caller goes on. Where throws are not followed, that is all.</param>
/// <param name="Throws">The paths that end in a <c>throw</c> which the method does not catch.</param>
internal readonly record struct Entrance(Link Returns, Link Throws)
{
    /// <summary>A call that runs no code.</summary>
    public static Entrance Absent => new(Link.Absent, Link.Absent);

    /// <summary>
    /// Whether some path ends in a <c>throw</c> that is followed. It says nothing of other exceptions.
    /// </summary>
    public bool CanThrow => Throws.Target != RateNetwork.Absent;

    public bool AlwaysThrows => CanThrow && Returns.Target == RateNetwork.Absent;

    /// <summary>The same links, each with a claim.</summary>
    public Entrance Claiming(float claim) => new(Returns with { Claim = claim }, Throws with { Claim = claim });

    /// <summary>
    /// One link for a call that may end either way. It adds a choice to the network if there are two.
    /// </summary>
    public Link Either(RateNetwork network)
    {
        if (!CanThrow)
        {
            return Returns;
        }

        // The new choice takes the whole length of both ways, and the link to it keeps the call's own claim.
        var both = Claiming(Link.FullClaim);
        return new Link(network.OneOf([both.Returns, both.Throws]), Claim: Returns.Claim);
    }

    /// <summary>
    /// Several calls in a row, of which only the last can throw, since a throw ends the row. So either all of them
    /// return, or <c>times</c> − 1 return and one throws. With less than one call, there is no last one to throw.
    /// </summary>
    public Entrance Repeated(double times, RateNetwork network)
    {
        var allReturn = Returns with { Times = Returns.Times * times };
        if (!CanThrow || times < 1)
        {
            return new Entrance(allReturn, Link.Absent);
        }

        // The link for the calls that all return already claims this length, which must be counted only once.
        var earlier = new Link(Returns.Target, Returns.Times * (times - 1), Link.ZeroClaim);
        return new Entrance(allReturn, new Link(network.AllOf([earlier, Throws with { Claim = Link.FullClaim }])));
    }
}
