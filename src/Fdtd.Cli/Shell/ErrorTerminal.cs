using System.Text;
using Spectre.Console;

namespace Fdtd.Cli.Shell;

/// <summary>
/// Standard error as a terminal that may go away. The bar is drawn on a thread of its own, where a failed write would
/// end the process before the run had saved its checkpoint.
/// </summary>
internal sealed class ErrorTerminal(TextWriter error) : TextWriter, IAnsiConsoleOutput
{
    private readonly AnsiConsoleOutput terminal = new(error);

    public override Encoding Encoding => terminal.Writer.Encoding;

    public TextWriter Writer => this;

    public bool IsTerminal => true;

    public int Width => terminal.Width;

    public int Height => terminal.Height;

    public void SetEncoding(Encoding encoding) => terminal.SetEncoding(encoding);

    public override void Write(char value) => Write(value.ToString());

    public override void Write(string? value)
    {
        try
        {
            terminal.Writer.Write(value);
        }
        catch (IOException)
        {
            // The terminal has closed, so the text is dropped.
        }
    }
}
