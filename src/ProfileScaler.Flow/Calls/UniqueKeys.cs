namespace ProfileScaler.Flow.Calls;

/// <summary>Makes names unique by numbering their later uses: <c>name</c>, <c>name #2</c>, <c>name #3</c>.</summary>
internal sealed class UniqueKeys
{
    private readonly Dictionary<string, int> usesOf = [];

    /// <summary>Counts one more use of a name, and returns the key for that use.</summary>
    public string Next(string name)
    {
        var use = usesOf.GetValueOrDefault(name) + 1;
        usesOf[name] = use;
        return use == 1 ? name : $"{name} #{use}";
    }
}
