using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Gathers the events that Open-PSA files define, following their includes.</summary>
internal sealed class OpenPsaReader(Action<string> warn)
{
    private const int MostFiles = 1000;
    private const int DeepestInclude = 10;

    private readonly PsaDefinitions definitions = new();
    private readonly HashSet<(string File, string Scope)> read = [];
    private readonly Stack<string> including = [];

    public static PsaGates Read(IReadOnlyList<string> paths, Action<string> warn)
    {
        HashSet<string> warned = [];
        var reader = new OpenPsaReader(warning =>
        {
            if (warned.Add(warning))
            {
                warn(warning);
            }
        });
        foreach (var path in paths)
        {
            reader.ReadFile(path, include: null);
        }

        return new PsaGates(Wording.List(paths), reader.definitions);
    }

    private void ReadFile(string path, PsaElement? include)
    {
        if (!read.Add((Path.GetFullPath(path), include?.Scope ?? "")))
        {
            return;
        }

        var root = new PsaElement(ModelFile.ReadXml(path), path, include?.Scope ?? "", include?.InPrivate ?? false);
        if (root.Tag != "opsa-mef" && (include is null || include.Optional("xpointer") is not null))
        {
            throw root.Error(
                $"the root is <{root.Tag}>, so this is not an Open-PSA model. Name a file whose root is <opsa-mef>."
            );
        }

        if (root.Xml.Descendants().Any(element => element.Name.LocalName == "set-house-event"))
        {
            warn(
                $"{path} sets house events in some phases or sequences. The result holds for their declared values only."
            );
        }

        including.Push(Path.GetFullPath(path));
        Gather(root);
        including.Pop();
    }

    // Event trees, parameters and probabilities say nothing of a fault tree's structure.
    private void Gather(PsaElement element)
    {
        switch (element.Tag)
        {
            case "opsa-mef" or "model-data":
                element.Children.ToList().ForEach(Gather);
                break;
            case "define-fault-tree" or "define-component":
                (element with { Scope = element.FullName + ".", InPrivate = element.IsPrivate })
                    .Children.ToList()
                    .ForEach(Gather);
                break;
            case "define-gate" or "define-basic-event" or "define-house-event":
                definitions.Add(element);
                break;
            case "define-CCF-group":
                var members = (element with { InPrivate = element.IsPrivate }).Children.Where(child =>
                    child.Tag == "members"
                );
                definitions.AddCommonCauseMembers(members.SelectMany(list => list.Children));
                break;
            case "define-substitution":
                warn(
                    $"{element.File} has substitutions, which are not applied. The result holds for the gates as they are written."
                );
                break;
            case "include":
                ReadFile(IncludedPath(element), element);
                break;
        }
    }

    private string IncludedPath(PsaElement include)
    {
        var href = Uri.UnescapeDataString(include.Optional("file") ?? include.Required("href")).Replace('\\', '/');
        if (
            href.StartsWith("//", StringComparison.Ordinal)
            || href.IndexOf(':') > 1
            || href.AsSpan().ContainsAny('\0', '?')
        )
        {
            throw include.Error(
                $"{Messages.Quote(href)} is not the path of a local file. Save the file beside the model, and include it by its path."
            );
        }

        var path = Path.Combine(Path.GetDirectoryName(include.File) ?? "", href);
        var fault =
            include.Optional("xpointer") is not (null or "xpointer(/opsa-mef/*)" or "xpointer(/*/*)")
                ? "is included in part. Use no xpointer, or xpointer(/opsa-mef/*)."
            : !File.Exists(path) ? "does not exist. Check the path, which starts at the including file's folder."
            : including.Contains(Path.GetFullPath(path)) ? "includes itself, in a cycle. Remove this include."
            : including.Count > DeepestInclude || read.Count >= MostFiles
                ? $"is over the limit of {MostFiles} files, included {DeepestInclude} deep. Join some of them."
            : null;
        return fault is null ? path : throw include.Error($"{path} {fault}");
    }
}
