namespace ProfileScaler.Flow.Limits;

/// <summary>Where the value of a <see cref="Bound"/> came from.</summary>
internal enum BoundOrigin
{
    /// <summary>It has no value.</summary>
    Unknown,

    /// <summary>The code itself shows it.</summary>
    Proved,

    /// <summary>A source comment states it.</summary>
    Comment,

    /// <summary>The limits file states it.</summary>
    File,

    /// <summary>It is the bound that <c>--assume-loops</c> gives to every loop that has no other.</summary>
    Assumed,

    /// <summary>
    /// It is the mean in the tests, which <c>--assume-means</c> gives to all that has no other limit.
    /// </summary>
    Observed,
}
