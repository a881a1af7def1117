using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Matching;

/// <summary>
/// Finds the code whose source text is also in another profile, where one build is optimised and the other is not. If
/// such code is unmatched, no edit to it is to blame. This serves only to word warnings, and gives no code any counts.
/// </summary>
internal static class OtherConfiguration
{
    /// <summary>Whether each such segment's own build is the optimised one, by the segment's id.</summary>
    /// <param name="profile">The profile whose segments are wanted.</param>
    /// <param name="other">The profile in which their text is looked for.</param>
    public static Dictionary<string, bool> SegmentsWithSameText(SegmentTable profile, SegmentTable other)
    {
        var segments = new Dictionary<string, bool>();
        foreach (var build in MapsOf(profile))
        {
            // If the other profile has a build of this configuration too, only an edit can have kept code apart.
            var others = MapsOf(other).Where(map => map.Name == build.Name).ToList();
            var isOtherConfiguration = others.Count > 0 && others.TrueForAll(map => map.Optimized == !build.Optimized);
            if (build.Optimized is not bool isOptimized || !isOtherConfiguration)
            {
                continue;
            }

            foreach (var method in others.SelectMany(map => MethodsWithTextIn(map, build)))
            {
                foreach (var index in Enumerable.Range(0, method.Segments.Length))
                {
                    segments[build.SegmentId(method, index)] = isOptimized;
                }
            }
        }

        return segments;
    }

    private static IEnumerable<AssemblyMap> MapsOf(SegmentTable profile) =>
        profile.Recording?.Assemblies.Select(build => build.Map) ?? [];

    /// <summary>The type must be there too, or else it may have been renamed, or not instrumented.</summary>
    private static IEnumerable<MethodMap> MethodsWithTextIn(AssemblyMap other, AssemblyMap build)
    {
        var types = other.Methods.Select(TypeOf).ToHashSet();
        var texts = other.Documents.SelectMany(TextsOf).ToHashSet();
        bool IsShared(Statement statement)
        {
            var file = Paths.FileName(build.Documents[statement.Document].Path);
            return SourcePlace.AllOf(build, statement).Any(place => texts.Contains((file, place.TextHash)));
        }

        foreach (var method in build.Methods.Where(method => types.Contains(TypeOf(method))))
        {
            var code = method.Segments.SelectMany(segment => segment.Statements).Where(each => each.IsCode).ToList();
            if (code.Count > 0 && code.TrueForAll(IsShared))
            {
                yield return method;
            }
        }
    }

    /// <summary>The hashes of a file and of its declarations, each with the file's name.</summary>
    private static IEnumerable<(string File, string Hash)> TextsOf(SourceDocument document)
    {
        var hashes = document.Members.Select(member => member.Hash).Prepend(document.Checksum).OfType<string>();
        var file = Paths.FileName(document.Path);
        return hashes.Select(hash => (file, hash));
    }

    // The name of a constructor has a dot of its own, as in 'Shop.Order..ctor'.
    private static string TypeOf(MethodMap method) =>
        method.Name[..Math.Max(0, method.Name.LastIndexOf('.'))].TrimEnd('.');
}
