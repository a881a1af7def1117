using System.Collections.Concurrent;

namespace ProfileScaler.Tests.Upcoming;

/// <summary>Lets tests that run side by side share what is slow to make.</summary>
internal sealed class MadeOnce
{
    private readonly ConcurrentDictionary<string, Lazy<string>> results = new();

    /// <summary>Makes something at a path, unless that has been done, and returns what the making returned.</summary>
    public string At(string path, Func<string, string> make) =>
        results.GetOrAdd(path, _ => new Lazy<string>(() => make(path))).Value;
}
