using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// Gathers the gates and events that files in the Open-PSA Model Exchange Format define, following their includes.
/// It warns of anything that it leaves out which could change a fault tree's structure. See "Open-PSA" in
/// docs/reference/bounds.md.
/// </summary>
internal sealed class OpenPsaReader(Action<string> warn)
{
    private const int MostFiles = 1000;
    private const int DeepestInclude = 10;

    private readonly PsaDefinitions definitions = new();
    private readonly HashSet<string> warningsGiven = [];

    /// <summary>A file is read once for each scope that includes it, since it defines other events in each.</summary>
    private readonly HashSet<(string FullPath, string Scope)> filesRead = [];

    /// <summary>The full paths of the file being read and of those that include it.</summary>
    private readonly Stack<string> openFiles = [];

    public static PsaGates Read(IReadOnlyList<string> paths, Action<string> warn) =>
        new(Wording.List(paths), ReadDefinitions(paths, warn));

    public static PsaDefinitions ReadDefinitions(IReadOnlyList<string> paths, Action<string> warn)
    {
        var reader = new OpenPsaReader(warn);
        foreach (var path in paths)
        {
            reader.ReadFile(path, include: null);
        }

        return reader.definitions;
    }

    /// <summary>Reads a file, into the scope of the element that includes it if there is one.</summary>
    private void ReadFile(string path, PsaElement? include)
    {
        var fullPath = Path.GetFullPath(path);
        var scope = include?.Scope ?? "";
        var isNew = filesRead.Add((fullPath, scope));
        if (!isNew)
        {
            return;
        }

        var isInPrivateContainer = include?.IsInPrivateContainer ?? false;
        var root = new PsaElement(ModelFile.ReadXml(path), path, scope, isInPrivateContainer);

        // A file that is included whole, with no xpointer, may be a fragment such as one gate.
        var mayBeFragment = include is not null && include.Optional("xpointer") is null;
        if (root.Tag != "opsa-mef" && !mayBeFragment)
        {
            throw root.Error(
                $"the root is <{root.Tag}>, so this is not an Open-PSA model. Name a file whose root is <opsa-mef>."
            );
        }

        if (root.Xml.Descendants().Any(element => element.Name.LocalName == "set-house-event"))
        {
            WarnOnce(
                $"{path} sets house events in some phases or sequences. "
                    + "The result holds for their declared values only."
            );
        }

        openFiles.Push(fullPath);
        Gather(root);
        openFiles.Pop();
    }

    private void Gather(PsaElement element)
    {
        switch (element.Tag)
        {
            case "opsa-mef" or "model-data":
                GatherChildren(element);
                break;
            case "define-fault-tree" or "define-component":
                GatherContainer(element);
                break;
            case "define-gate" or "define-basic-event" or "define-house-event":
                definitions.Add(element);
                break;
            case "define-CCF-group":
                GatherCommonCauseGroup(element);
                break;
            case "define-substitution":
                WarnOnce(
                    $"{element.File} has substitutions, which are not applied. "
                        + "The result holds for the gates as they are written."
                );
                break;
            case "include":
                ReadFile(IncludedPath(element), element);
                break;
            default:
                // Event trees, parameters and probabilities say nothing of a fault tree's structure.
                break;
        }
    }

    private void GatherChildren(PsaElement element)
    {
        foreach (var child in element.Children)
        {
            Gather(child);
        }
    }

    /// <summary>A container's children take its name as their scope, and its role as their default.</summary>
    private void GatherContainer(PsaElement container)
    {
        var scope = container.FullName + ".";
        GatherChildren(container with { Scope = scope, IsInPrivateContainer = container.IsPrivate });
    }

    /// <summary>Only the members matter, since the bound already lets software fail together in any way.</summary>
    private void GatherCommonCauseGroup(PsaElement group)
    {
        var inside = group with { IsInPrivateContainer = group.IsPrivate };
        foreach (var memberList in inside.Children.Where(child => child.Tag == "members"))
        {
            definitions.AddCommonCauseMembers(memberList.Children);
        }
    }

    /// <summary>The path of the file that an include names, once it is known that the file may be read.</summary>
    private string IncludedPath(PsaElement include)
    {
        var written = include.Optional("file") ?? include.Required("href");
        var href = Uri.UnescapeDataString(written).Replace('\\', '/');
        if (!IsLocalPath(href))
        {
            throw include.Error(
                $"{Messages.Quote(href)} is not the path of a local file. "
                    + "Save the file beside the model, and include it by its path."
            );
        }

        var path = Path.Combine(Path.GetDirectoryName(include.File) ?? "", href);
        var includesAll = include.Optional("xpointer") is null or "xpointer(/opsa-mef/*)" or "xpointer(/*/*)";
        if (!includesAll)
        {
            throw include.Error($"{path} is included in part. Use no xpointer, or xpointer(/opsa-mef/*).");
        }

        if (!File.Exists(path))
        {
            throw include.Error($"{path} does not exist. Check the path, which starts at the including file's folder.");
        }

        if (openFiles.Contains(Path.GetFullPath(path)))
        {
            throw include.Error($"{path} includes itself, in a cycle. Remove this include.");
        }

        if (openFiles.Count > DeepestInclude || filesRead.Count >= MostFiles)
        {
            throw include.Error(
                $"{path} is over the limit of {MostFiles} files, included {DeepestInclude} deep. Join some of them."
            );
        }

        return path;
    }

    private static bool IsLocalPath(string href)
    {
        var namesHost = href.StartsWith("//", StringComparison.Ordinal);

        // A colon after one letter marks a drive, as in C:, while a later one marks a scheme, as in https:.
        var hasScheme = href.IndexOf(':') > 1;
        var hasForbiddenCharacter = href.AsSpan().ContainsAny('\0', '?');
        return !namesHost && !hasScheme && !hasForbiddenCharacter;
    }

    private void WarnOnce(string warning)
    {
        var isNew = warningsGiven.Add(warning);
        if (isNew)
        {
            warn(warning);
        }
    }
}
