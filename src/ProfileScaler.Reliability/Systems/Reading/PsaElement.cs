using System.Xml;
using System.Xml.Linq;
using ProfileScaler.Input;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>An element of an Open-PSA file, with the containers around it.</summary>
/// <param name="Xml">The element.</param>
/// <param name="File">Its file.</param>
/// <param name="Scope">The dotted path of its fault tree and components, ending in a dot; empty outside them.</param>
/// <param name="InPrivate">Whether its container makes it private, unless it says otherwise.</param>
internal sealed record PsaElement(XElement Xml, string File, string Scope = "", bool InPrivate = false)
{
    public string Tag => Xml.Name.LocalName;

    public string Place => $"{File}, line {((IXmlLineInfo)Xml).LineNumber}";

    public string Name => Required("name");

    public string FullName => Scope + Name;

    public bool IsPrivate => Optional("role") is { } role ? role == "private" : InPrivate;

    /// <summary>The shortest name that means it everywhere.</summary>
    public string PublicName => IsPrivate ? FullName : Name;

    public string? Label =>
        Xml.Elements().FirstOrDefault(child => child.Name.LocalName == "label") is { } label
            ? string.Join(' ', label.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            : null;

    public IEnumerable<PsaElement> Children =>
        Xml.Elements()
            .Where(child => child.Name.LocalName is not ("label" or "attributes"))
            .Select(child => this with { Xml = child });

    public string? Optional(string attribute) => Xml.Attribute(attribute)?.Value.Trim() is [_, ..] value ? value : null;

    public string Required(string attribute) =>
        Optional(attribute) ?? throw Error($"<{Tag}> has no '{attribute}'. Add it.");

    public BadInputException Error(string cause) => new($"{Place}: {cause}");
}
