using System.Text;
using System.Text.RegularExpressions;
using Mono.Cecil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>A member or type in full, in a form that no edit elsewhere alters.</summary>
/// <param name="Utf8">The name, as a method's key takes it in.</param>
/// <param name="Hash">Its hash, as a method's operands list it.</param>
internal readonly record struct StableName(byte[] Utf8, uint Hash);

/// <summary>
/// The names of what one module declares and refers to. They are long and code repeats them often, so each is made
/// once.
/// </summary>
internal sealed partial class MemberNames
{
    /// <summary>
    /// What comes before the serial number in a generated name. In turn: C#'s lambdas, state machines, caches and call
    /// sites; its closures; its anonymous types; its local functions; F#'s closures; and VB's two forms.
    /// </summary>
    private const string BeforeSerialNumber =
        @">[bcd9oO]__|>c__DisplayClass|>f__Anonymous(Type|Delegate)|\||@|\$__|\$StateMachine_";

    /// <summary>The serial number in the field that caches a method group, as in <c>&lt;0&gt;__Parse</c>.</summary>
    private const string MethodGroupSerialNumber = @"(?<=<)\d+(?=>__)";

    /// <summary>
    /// The hash of the source file's path in the name of a <c>file</c> type, as in <c>&lt;Rules&gt;F1A2…__Name</c>. It
    /// differs from one checkout to another. Source generators use such types, that of regular expressions among them.
    /// </summary>
    private const string PathHash = "(?<=>F)[0-9A-F]{64}(?=__)";

    /// <summary>Every name with a serial number has one of these characters, so others need no search.</summary>
    private const string SerialNumberHints = "_@$";

    private readonly Dictionary<MethodReference, string> signatures = [];
    private readonly Dictionary<MetadataToken, StableName> stableNames = [];

    /// <summary>
    /// Compilers number what they generate by its place in the file, which any edit above it changes.
    /// </summary>
    public static string WithoutSerialNumbers(string name) =>
        name.AsSpan().ContainsAny(SerialNumberHints) ? SerialNumber().Replace(name, "") : name;

    /// <summary>What <see cref="Signatures.Of(MethodReference)"/> gives.</summary>
    public string SignatureOf(MethodReference method)
    {
        var declared = method.GetElementMethod();
        if (!signatures.TryGetValue(declared, out var signature))
        {
            signature = Signatures.Of(declared);
            signatures[declared] = signature;
        }

        return signature;
    }

    public StableName StableNameOf(MemberReference member)
    {
        // A token with row number 0 identifies nothing, and a generic parameter's token is not relied on.
        var isIdentifiedByToken = member.MetadataToken.RID > 0 && member is not GenericParameter;
        if (!isIdentifiedByToken)
        {
            return Describe(member);
        }

        if (!stableNames.TryGetValue(member.MetadataToken, out var name))
        {
            name = Describe(member);
            stableNames[member.MetadataToken] = name;
        }

        return name;
    }

    private StableName Describe(MemberReference member)
    {
        var name = NameOf(member);
        return new StableName(Encoding.UTF8.GetBytes(name), TextHash.Append(0, name));
    }

    private string NameOf(MemberReference member) => WithoutSerialNumbers(FullNameOf(member));

    private string FullNameOf(MemberReference member)
    {
        switch (member)
        {
            case TypeReference type:
                return Signatures.Of(type);
            case GenericInstanceMethod generic:
                var arguments = string.Join(',', generic.GenericArguments.Select(Signatures.Of));
                return $"{NameOf(generic.ElementMethod)}<{arguments}>";
            case MethodReference method:
                // A method's signature leaves out the generic arguments of its type, so the type is given as well.
                return $"{Signatures.Of(method.DeclaringType)} {SignatureOf(method)}";
            default:
                var field = (FieldReference)member;
                return $"{Signatures.Of(field.DeclaringType)} {field.Name} {Signatures.Of(field.FieldType)}";
        }
    }

    [GeneratedRegex("(?<=" + BeforeSerialNumber + @")\d+|" + MethodGroupSerialNumber + "|" + PathHash)]
    private static partial Regex SerialNumber();
}
