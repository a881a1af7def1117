namespace ProfileScaler.Flow.Rates;

/// <summary>
/// The links by which a network calls a method or dispatcher, one for each way in which the call can end.
/// </summary>
/// <param name="Returns">The paths after which the caller goes on. Where throws are not followed, that is all.</param>
/// <param name="Throws">The paths that end in a <c>throw</c> which the method does not catch.</param>
internal readonly record struct Entrance(Link Returns, Link Throws)
{
    /// <summary>A call that runs no code.</summary>
    public static Entrance Absent => new(Link.Absent, Link.Absent);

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

        var both = Claiming(Link.FullClaim);
        return new Link(network.OneOf([both.Returns, both.Throws]), Claim: Returns.Claim);
    }

    /// <summary>Several calls in a row, of which only the last can throw.</summary>
    public Entrance Repeated(double times, RateNetwork network)
    {
        var allReturn = Returns with { Times = Returns.Times * times };
        if (!CanThrow || times < 1)
        {
            return new Entrance(allReturn, Link.Absent);
        }

        var earlier = new Link(Returns.Target, Returns.Times * (times - 1), Link.NoClaim);
        return new Entrance(allReturn, new Link(network.AllOf([earlier, Throws with { Claim = Link.FullClaim }])));
    }
}
