using System.Xml;
using System.Xml.Linq;
using ProfileScaler.Input;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>An element of an Open-PSA file, with what it inherits from the containers around it.</summary>
/// <param name="Xml">The element.</param>
/// <param name="File">Its file.</param>
/// <param name="Scope">The dotted names of its containers, as in <c>tree.pump.</c>; empty outside any.</param>
/// <param name="IsInPrivateContainer">Whether its container makes it private, unless it says otherwise.</param>
internal sealed record PsaElement(XElement Xml, string File, string Scope, bool IsInPrivateContainer)
{
    public string Tag => Xml.Name.LocalName;

    /// <summary>Where it is written, to start a message with.</summary>
    public string Place => $"{File}, line {((IXmlLineInfo)Xml).LineNumber}";

    public string Name => Required("name");

    public string FullName => Scope + Name;

    /// <summary>Whether it is known outside its container by its full name only.</summary>
    public bool IsPrivate
    {
        get
        {
            var role = Optional("role");
            return role is null ? IsInPrivateContainer : role == "private";
        }
    }

    /// <summary>The shortest name that means it everywhere.</summary>
    public string PublicName => IsPrivate ? FullName : Name;

    /// <summary>The text of its label, with each run of white space as one space. Null if it has no label.</summary>
    public string? Label
    {
        get
        {
            var label = Xml.Elements().FirstOrDefault(child => child.Name.LocalName == "label");
            if (label is null)
            {
                return null;
            }

            // Given no separators, Split parts the text at any white space.
            var words = label.Value.Split(Array.Empty<char>(), StringSplitOptions.RemoveEmptyEntries);
            return string.Join(' ', words);
        }
    }

    /// <summary>The elements inside it, in its own scope, without those that only describe it.</summary>
    public IEnumerable<PsaElement> Children =>
        Xml.Elements().Where(child => !IsDescription(child)).Select(child => this with { Xml = child });

    /// <summary>The trimmed value of an attribute, or null if it is missing or blank.</summary>
    public string? Optional(string attribute)
    {
        var value = Xml.Attribute(attribute)?.Value.Trim();
        return string.IsNullOrEmpty(value) ? null : value;
    }

    /// <summary>The trimmed value of an attribute that must be there.</summary>
    public string Required(string attribute) =>
        Optional(attribute) ?? throw Error($"<{Tag}> has no '{attribute}'. Add it.");

    public BadInputException Error(string cause) => new($"{Place}: {cause}");

    private static bool IsDescription(XElement element) => element.Name.LocalName is "label" or "attributes";
}
