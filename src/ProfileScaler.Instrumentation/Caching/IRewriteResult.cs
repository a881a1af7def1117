namespace ProfileScaler.Instrumentation.Caching;

/// <summary>All that a rewrite tells its caller, apart from the files that it writes.</summary>
internal interface IRewriteResult<TSelf>
    where TSelf : IRewriteResult<TSelf>
{
    /// <summary>False if a failure that may not recur has shaped the result.</summary>
    bool MayBeKept { get; }

    static abstract TSelf Read(BinaryReader reader);

    void Write(BinaryWriter writer);
}
