using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>
/// Gives the lines of the coverage reports in a merge one set of ids, as if all were in a single report from a single
/// checkout. Each report's own ids name a file only within that report.
/// </summary>
internal sealed class MergedReports
{
    /// <summary>For each list of files that some report has, their paths in the common checkout.</summary>
    private readonly Dictionary<string, Dictionary<string, string>> pathsByFileList = [];
    private readonly Dictionary<string, string> endings;

    public MergedReports(IEnumerable<AssemblyMap> maps, Action<string>? warn)
    {
        // The order is fixed so that the result does not depend on that of the inputs. The report with the most files
        // goes first, as it is the likeliest to share some with each of the others.
        var reports = maps.Where(IsReport)
            .OrderByDescending(map => map.Documents.Length)
            .ThenBy(FileListOf, StringComparer.Ordinal)
            .ThenByDescending(map => map.Methods.Length)
            .DistinctBy(FileListOf);
        var known = new Dictionary<string, HashSet<int>>();
        foreach (var report in reports)
        {
            var files = ReportedLine.ByFile(report.Methods.Select(method => LineOf(report, method)));
            var move = CheckoutMove.Between(files, known);
            foreach (var warning in move.Warnings(files.Keys))
            {
                warn?.Invoke(warning);
            }

            var paths = files.Keys.ToDictionary(path => path, path => move.Apply(path, known));
            pathsByFileList.Add(FileListOf(report), paths);
            foreach (var (path, lines) in files)
            {
                known.TryAdd(paths[path], lines);
            }
        }

        endings = SourceNames.ShortestEndings(known.Keys);
    }

    /// <summary>The profile with the common ids and paths. Its counts are as they were.</summary>
    public Profile Rename(Profile total)
    {
        AssemblyCounts RenameBuild(AssemblyCounts build) =>
            NeedsRenaming(build.Map) ? build with { Packed = new PackedMap(Rename(build.Map)) } : build;
        return total with { Assemblies = [.. total.Assemblies.Select(RenameBuild)] };
    }

    /// <summary>One of the merge's maps, with the common ids and paths.</summary>
    public AssemblyMap Rename(AssemblyMap map)
    {
        if (!NeedsRenaming(map))
        {
            return map;
        }

        var paths = pathsByFileList[FileListOf(map)];
        return map with
        {
            Methods = [.. map.Methods.Select(RenameMethod)],
            Documents = [.. map.Documents.Select(RenameDocument)],
        };

        MethodMap RenameMethod(MethodMap method)
        {
            var line = LineOf(map, method);
            var path = line is null ? null : paths.GetValueOrDefault(line.Path);
            return path is null ? method : method with { Key = endings[path] + line!.RestOfId };
        }

        SourceDocument RenameDocument(SourceDocument document)
        {
            var ownPath = SourceNames.PlainPath(document.Path);
            var path = paths.GetValueOrDefault(ownPath, ownPath);
            return path == ownPath ? document : document with { Path = path };
        }
    }

    private static bool IsReport(AssemblyMap map) => map.Imported && map.Documents.Length > 0;

    private static string FileListOf(AssemblyMap map) =>
        string.Join('\n', map.Documents.Select(document => document.Path));

    private static ReportedLine? LineOf(AssemblyMap map, MethodMap method) =>
        ReportedLine.Of(ImportedCounts.Describe(map, method));

    // Reports that list the same files already have the same ids.
    private bool NeedsRenaming(AssemblyMap map) => pathsByFileList.Count > 1 && IsReport(map);
}
