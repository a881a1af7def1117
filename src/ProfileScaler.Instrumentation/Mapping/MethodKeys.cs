using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Gives each method of one module a key, which is a hash of its name and code. Counts are matched by key, so they
/// follow a method from build to build, and do not land on code that has changed.
/// </summary>
/// <remarks>
/// The text that is hashed leaves out what an edit elsewhere would alter: metadata tokens, and the serial numbers in
/// generated names. Keys are stored in profiles, so any change to that text stops older profiles from matching.
/// </remarks>
internal sealed partial class MethodKeys
{
    /// <summary>How many bytes of the SHA-256 hash a key keeps.</summary>
    private const int KeyBytes = 8;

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

    private readonly Dictionary<MetadataToken, string> memberNames = [];
    private readonly HashSet<string> taken = [];

    /// <summary>Gives a method a key that no earlier method has.</summary>
    /// <param name="method">The method.</param>
    /// <param name="owner">The method that holds its source, which for most methods is itself.</param>
    public string Assign(MethodBlocks method, MethodDefinition owner)
    {
        var key = Hash(TextOf(method, owner));

        // Identical lambdas in one method have the same text. Hashing again tells them apart by their order.
        while (taken.Contains(key))
        {
            key = Hash(key);
        }

        taken.Add(key);
        return key;
    }

    private static string Hash(string text)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return Convert.ToHexStringLower(hash, 0, KeyBytes);
    }

    private string TextOf(MethodBlocks method, MethodDefinition owner)
    {
        var body = method.Method.Body;
        var text = new StringBuilder();
        text.Append(WithoutSerialNumbers(Signatures.Of(owner))).Append('\n');
        text.Append(WithoutSerialNumbers(Signatures.Of(method.Method)));
        text.AppendJoin(',', body.Variables.Select(local => WithoutSerialNumbers(Signatures.Of(local.VariableType))));

        // Each block has its own line, so the same code cut into other segments gets another key.
        foreach (var block in method.Blocks)
        {
            text.Append('\n');
            foreach (var instruction in block.Code)
            {
                text.Append(instruction.OpCode.Name).Append(' ').Append(OperandText(instruction.Operand)).Append(';');
            }
        }

        foreach (var clause in body.ExceptionHandlers)
        {
            text.AppendJoin(
                ' ',
                clause.HandlerType,
                clause.TryStart.Offset,
                clause.TryEnd?.Offset,
                clause.HandlerStart.Offset,
                OperandText(clause.CatchType)
            );
        }

        return text.ToString();
    }

    private string? OperandText(object? operand) =>
        operand switch
        {
            Instruction target => target.Offset.ToString(CultureInfo.InvariantCulture),
            Instruction[] targets => string.Join(',', targets.Select(target => target.Offset)),
            ParameterDefinition parameter => parameter.Index.ToString(CultureInfo.InvariantCulture),
            MemberReference member => CachedNameOf(member),
            _ => Convert.ToString(operand, CultureInfo.InvariantCulture),
        };

    private string CachedNameOf(MemberReference member)
    {
        // A token with row number 0 identifies nothing, and a generic parameter's token is not relied on.
        var isIdentifiedByToken = member.MetadataToken.RID > 0 && member is not GenericParameter;
        if (!isIdentifiedByToken)
        {
            return NameOf(member);
        }

        if (!memberNames.TryGetValue(member.MetadataToken, out var name))
        {
            name = NameOf(member);
            memberNames[member.MetadataToken] = name;
        }

        return name;
    }

    /// <summary>A member or type in full, in a form that no edit elsewhere alters.</summary>
    public static string NameOf(MemberReference member) => WithoutSerialNumbers(FullNameOf(member));

    private static string FullNameOf(MemberReference member)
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
                return $"{Signatures.Of(method.DeclaringType)} {Signatures.Of(method)}";
            default:
                var field = (FieldReference)member;
                return $"{Signatures.Of(field.DeclaringType)} {field.Name} {Signatures.Of(field.FieldType)}";
        }
    }

    // Compilers number what they generate by its place in the file, which any edit above it changes.
    private static string WithoutSerialNumbers(string name) =>
        name.AsSpan().ContainsAny(SerialNumberHints) ? SerialNumber().Replace(name, "") : name;

    [GeneratedRegex("(?<=" + BeforeSerialNumber + @")\d+|" + MethodGroupSerialNumber + "|" + PathHash)]
    private static partial Regex SerialNumber();
}
