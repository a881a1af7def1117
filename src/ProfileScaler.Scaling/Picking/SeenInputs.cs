using System.Security.Cryptography;
using ProfileScaler.Profiles.ByDemand;

namespace ProfileScaler.Scaling.Picking;

/// <summary>
/// The content of the files that are tests or picks already. A copy of one is no fresh trial, so it must not be picked.
/// Only a demand whose file is still at hand can be checked.
/// </summary>
/// <param name="tests">The demands of the test profile.</param>
internal sealed class SeenInputs(IEnumerable<KeptDemand> tests)
{
    private readonly HashSet<string> hashes = [.. tests.Select(HashOf).OfType<string>()];

    /// <summary>Adds a demand's file, unless it has been seen.</summary>
    /// <returns>False if it has.</returns>
    public bool TryAdd(KeptDemand demand) => HashOf(demand) is not string hash || hashes.Add(hash);

    private static string? HashOf(KeptDemand demand)
    {
        try
        {
            using var file = demand.FindFile() is string path ? File.OpenRead(path) : null;
            return file is null ? null : Convert.ToHexString(SHA256.HashData(file));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
