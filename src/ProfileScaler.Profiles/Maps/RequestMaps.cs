using System.Security.Cryptography;
using System.Text;

namespace ProfileScaler.Profiles.Maps;

/// <summary>
/// The two maps by which the recorder counts HTTP requests. They describe no code, so their segments have length 0 and
/// weigh nothing in any figure. Their names are part of the stored formats.
/// </summary>
internal static class RequestMaps
{
    private const string DemandsName = "(HTTP requests)";
    private const string LeftOutName = "(HTTP requests left out)";
    private const int HashBytesInKey = 8;

    /// <summary>
    /// The map with one demand method, each call of which is a request. The globs go into its key, so that requests
    /// with other paths left out are another build, and a sum shows that it has both.
    /// </summary>
    public static AssemblyMap OfDemands(IReadOnlyList<string> excludedPaths)
    {
        var request = Method("HTTP request", identity: string.Join('\n', excludedPaths)) with { IsDemand = true };
        return new AssemblyMap(DemandsName, [request]) { Optimized = true };
    }

    /// <summary>
    /// The map with a method for each glob, which is named as the glob. It is in counter files only, and serves to find
    /// a glob that matches nothing.
    /// </summary>
    public static AssemblyMap OfLeftOut(IReadOnlyList<string> excludedPaths) =>
        new(LeftOutName, [.. excludedPaths.Select(glob => Method(glob, identity: glob))]) { Optimized = true };

    public static bool CountsRequests(this AssemblyMap map) => map.Name == DemandsName;

    public static bool CountsLeftOutRequests(this AssemblyMap map) => map.Name == LeftOutName;

    private static MethodMap Method(string name, string identity)
    {
        var key = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(identity)), 0, HashBytesInKey);
        return new MethodMap(key, $"<Requests>::{key}():System.Void", name, [new Segment()]) { Parameters = "" };
    }
}
