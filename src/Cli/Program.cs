using System.Runtime.InteropServices;
using System.Text;
using McCub.Cli.Commands;
using McCub.Cli.Shell;

WarmUp.StartFor(args);

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
{
    Console.OutputEncoding = utf8;
}

// The first Ctrl-C asks for the best answer so far, and a second one ends the process.
var interrupt = new CancellationTokenSource();
using var signal = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
{
    context.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
});

// These streams drop what is written to a closed pipe, so `mccub ... | head` ends quietly.
var output = new StreamWriter(Console.OpenStandardOutput(), utf8);
var messages = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
var terminal = new Terminal(output, messages, ShowsProgress: !Console.IsErrorRedirected, interrupt.Token)
{
    IsOutputClosed = StandardOutput.IsClosed,
    Input = Console.OpenStandardInput,
    Variable = Environment.GetEnvironmentVariable,
};
return Tool.Run(args, terminal);
