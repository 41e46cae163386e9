/* :name=Transpot :description=Shows how the selection, or the term at the caret, was translated (Alt+Shift+T)
 *
 * Put this file into the folder application_startup, inside OmegaT's scripts folder.
 * It is one file so that it can be installed by copying, and ASCII so that any encoding reads it.
 */

import groovy.json.JsonException
import groovy.json.JsonOutput
import groovy.json.JsonSlurperClassic
import java.awt.BorderLayout
import java.awt.Color
import java.awt.Dimension
import java.awt.Point
import java.awt.Rectangle
import java.awt.event.ActionListener
import java.awt.event.MouseAdapter
import java.awt.event.MouseEvent
import java.util.concurrent.ExecutorService
import java.util.concurrent.Executors
import java.util.concurrent.ThreadFactory
import javax.swing.BorderFactory
import javax.swing.JComponent
import javax.swing.JDialog
import javax.swing.JList
import javax.swing.JMenuItem
import javax.swing.JPanel
import javax.swing.JRootPane
import javax.swing.JScrollPane
import javax.swing.JSplitPane
import javax.swing.JTextArea
import javax.swing.JTextField
import javax.swing.JTextPane
import javax.swing.KeyStroke
import javax.swing.ListSelectionModel
import javax.swing.SwingUtilities
import javax.swing.UIManager
import javax.swing.event.ListSelectionListener
import javax.swing.text.JTextComponent
import javax.swing.text.SimpleAttributeSet
import javax.swing.text.StyleConstants
import javax.swing.text.Utilities
import org.omegat.core.Core
import org.omegat.core.CoreEvents
import org.omegat.core.data.ProjectProperties
import org.omegat.core.events.IProjectEventListener

class Options {
    /** The program's path, written with /. If empty, it is looked for on PATH and in ~/.local/bin. */
    static final String PROGRAM = ''
    static final String KEY = 'alt shift T'
}

/** `transpot stdio` for one project. It ends with OmegaT, since its input does. */
class Server {
    /** Its progress, or why it has ended. */
    volatile String lastMessage = ''
    private final ProjectProperties project
    private volatile Process process
    private volatile boolean isClosed
    private Thread listener
    private BufferedReader answers

    Server(ProjectProperties project) {
        this.project = project
    }

    /** Starts it again if it has ended. Waits for the index. Throws an IOException whose message is for the user. */
    Map call(String method, Map parameters) {
        start()
        String line = null
        try {
            String request = JsonOutput.toJson([jsonrpc: '2.0', id: 1, method: method, params: parameters])
            process.outputStream.write((request + '\n').getBytes('UTF-8'))
            process.outputStream.flush()
            line = answers.readLine()
        } catch (IOException ignored) {
            // Its last message says more.
        }
        if (line == null) {
            listener.join(2000)
            throw new IOException('Transpot has ended. ' + lastMessage)
        }
        Map answer = (Map) new JsonSlurperClassic().parseText(line)
        if (answer.error) {
            throw new IOException((String) ((Map) answer.error).message)
        }
        return (Map) answer.result
    }

    synchronized void start() {
        if (isClosed) {
            throw new IOException('The project was closed.')
        }
        if (process?.alive) {
            return
        }
        String source = project.sourceLanguage.toString()
        String target = project.targetLanguage.toString()
        ProcessBuilder builder = new ProcessBuilder(program(), 'stdio', '--from', source, '--to', target)
        Process started = builder.directory(new File(project.projectRoot)).start()
        answers = started.inputStream.newReader('UTF-8')
        lastMessage = ''
        listener = Thread.startDaemon { listenTo(started) }
        process = started
    }

    synchronized void close() {
        isClosed = true
        process?.destroy()
    }

    void listenTo(Process started) {
        try {
            started.errorStream.eachLine('UTF-8') { String line -> setLastMessage(line) }
        } catch (IOException ignored) {
            // It was closed.
        }
    }

    private static String program() {
        List<String> folders = (System.getenv('PATH') ?: '').tokenize(File.pathSeparator)
        folders.add(System.getProperty('user.home') + '/.local/bin')
        List<File> candidates = []
        for (String folder : folders) {
            candidates.addAll([new File(folder, 'transpot.exe'), new File(folder, 'transpot')])
        }
        // A relative path would lead into the project, which may come from anyone.
        for (File file : Options.PROGRAM ? [new File(Options.PROGRAM)] : candidates) {
            if (file.isAbsolute() && file.isFile() && file.canExecute()) {
                return file.path
            }
        }
        throw new IOException('The transpot program was not found. Install it, or give its path in transpot.groovy.')
    }
}

/** Where the user is in the editor. Offsets are those of the editor's document. */
class Caret {
    final JTextComponent area
    final String selection
    final String source = Core.editor.currentEntry?.srcText ?: ''
    /** The target or the line that holds the caret, and the caret's place in it, in code points. */
    final String text
    final int offset
    final boolean isInTarget
    private final int textStart
    private final int targetEnd

    Caret() {
        area = (JTextComponent) ((Object) Core.editor).getAt('editor')
        selection = area.selectedText?.trim() ?: ''
        int targetStart = (int) ((Object) area.document).getAt('translationStart')
        targetEnd = (int) ((Object) area.document).getAt('translationEnd')
        int position = area.caretPosition
        isInTarget = targetStart <= area.selectionStart && area.selectionEnd <= targetEnd
        textStart = isInTarget ? targetStart : Utilities.getParagraphElement(area, position).startOffset
        int textEnd = isInTarget ? targetEnd : Utilities.getParagraphElement(area, position).endOffset
        text = area.document.getText(textStart, textEnd - textStart)
        offset = text.codePointCount(0, position - textStart)
    }

    /** A source term that stands in the target is replaced. From outside the target, the text goes to its end. */
    void insert(String translation, List<Integer> term) {
        if (!isInTarget) {
            area.select(targetEnd, targetEnd)
        } else if (term) {
            area.select(textStart + text.offsetByCodePoints(0, term[0]), textStart + text.offsetByCodePoints(0, term[1]))
        }
        Core.editor.insertText(translation)
    }
}

/** One look-up's answer. */
class Answer {
    final Map result
    /** Whether the query is in the target language. */
    final boolean isReversed
    /** The translations that get a row. */
    final List<Map> translations = []

    Answer(Map result, boolean isReversed) {
        this.result = result
        this.isReversed = isReversed
        // Where a phrase is not in the memory, its parts may be.
        for (Map lookup : [result] + (List<Map>) result.parts) {
            for (Map translation : (List<Map>) lookup.translations) {
                translations.add(lookup.is(result) ? translation : translation + ([part: lookup.query] as Map))
            }
        }
    }

    /** Asks in the other direction if only that side has the words. */
    static Answer of(Server server, String method, Map parameters, boolean isReversed) {
        Map result = server.call(method, parameters + ([reverse: isReversed, limit: 9, examples: 4] as Map))
        boolean isOnOtherSide = !result.occurrences && result.other_side
        if (isOnOtherSide) {
            result = server.call(method, parameters + ([reverse: !isReversed, limit: 9, examples: 4] as Map))
        }
        return new Answer(result, isReversed != isOnOtherSide)
    }

    String summary() {
        if (!result.query) {
            return 'Type a term, and press Enter.'
        }
        int count = (int) result.occurrences
        String found = count == 0 ? 'Not in the memory' : count == 1 ? '1 occurrence' : count + ' occurrences'
        String sample = result.sampled ? ', counts from a sample' : ''
        String hint = isReversed ? ' in the translations. These are their sources.' : translations ? '. Enter inserts.' : '.'
        return found + sample + hint
    }

    static String row(Map translation) {
        List<String> pieces = [((String) translation.text).replaceAll(/\s+/, ' ')]
        if (translation.count) pieces.add("${translation.count}\u00d7".toString())
        if (translation.status == 'approved') pieces.add('glossary')
        if (translation.status == 'deprecated') pieces.add('DEPRECATED')
        if (translation.doubtful) pieces.add('doubtful')
        if (translation.origin == 'comparable') pieces.add('from comparable texts')
        if (translation.part) pieces.add("for \u201c${translation.part}\u201d".toString())
        return pieces.join('   ')
    }
}

/** The window with the translations and their examples. Nothing in it is read as HTML. */
class LookupWindow extends JDialog {
    static final Color HIGHLIGHT = new Color(0xffe082)
    final JTextField query = new JTextField()
    final JTextArea status = new JTextArea(editable: false, focusable: false, opaque: false, lineWrap: true, wrapStyleWord: true)
    final JList<String> rows = new JList<String>()
    final JTextPane examples = new JTextPane(editable: false)
    final Bridge bridge
    final Caret caret
    Answer answer

    LookupWindow(Bridge bridge, Caret caret) {
        // Modal, so that the entry stays as `caret` has seen it.
        super(Core.mainWindow.applicationFrame, 'Transpot', true)
        this.bridge = bridge
        this.caret = caret
        layOut()
        listen()
    }

    void layOut() {
        for (JComponent component : [query, rows, examples] as List<JComponent>) {
            component.font = Core.mainWindow.applicationFont
        }
        status.font = UIManager.getFont('Label.font')
        rows.selectionMode = ListSelectionModel.SINGLE_SELECTION
        JPanel top = new JPanel(new BorderLayout(0, 4))
        top.add(query, BorderLayout.NORTH)
        top.add(status, BorderLayout.SOUTH)
        JSplitPane split = new JSplitPane(JSplitPane.HORIZONTAL_SPLIT, new JScrollPane(rows), new JScrollPane(examples))
        split.dividerLocation = 300
        JPanel all = new JPanel(new BorderLayout(0, 6))
        all.border = BorderFactory.createEmptyBorder(8, 8, 8, 8)
        all.add(top, BorderLayout.NORTH)
        all.add(split, BorderLayout.CENTER)
        contentPane = all
        size = new Dimension(820, 360)
        defaultCloseOperation = DISPOSE_ON_CLOSE

        Rectangle line = caret.area.modelToView(caret.area.caretPosition)
        Point below = new Point(0, (int) (line.maxY + 2 * line.getHeight()))
        SwingUtilities.convertPointToScreen(below, caret.area)
        Rectangle screen = caret.area.graphicsConfiguration.bounds
        int left = (int) Math.max(screen.minX, Math.min(below.getX(), screen.maxX - width))
        int above = (int) Math.max(screen.minY, below.getY() - height - 5 * line.getHeight())
        setLocation(left, below.getY() + height <= screen.maxY ? (int) below.getY() : above)
    }

    void listen() {
        onKey(rootPane, 'ESCAPE', JComponent.WHEN_IN_FOCUSED_WINDOW) { dispose() }
        onKey(rows, 'ENTER', JComponent.WHEN_FOCUSED) { insert(rows.selectedIndex) }
        for (int number = 1; number <= 9; number++) {
            int index = number - 1
            onKey(rows, "typed $number", JComponent.WHEN_FOCUSED) { insert(index) }
        }
        query.addActionListener({ search('lookup', [query: query.text, context: caret.source], false) } as ActionListener)
        rows.addListSelectionListener({ showExamples() } as ListSelectionListener)
        rows.addMouseListener(new MouseAdapter() {
            void mouseClicked(MouseEvent event) {
                if (event.clickCount == 2) insert(rows.selectedIndex)
            }
        })
    }

    static void onKey(JComponent component, String key, int condition, Closure action) {
        component.registerKeyboardAction(action as ActionListener, KeyStroke.getKeyStroke(key), condition)
    }

    void open() {
        // A target holds the target language, unless it starts as a copy of the source.
        boolean isReversed = caret.isInTarget && caret.text.trim() != caret.source.trim()
        if (caret.selection) {
            query.text = caret.selection
            boolean isOfTheSource = caret.source.contains(caret.selection)
            search('lookup', [query: caret.selection, context: caret.source], isReversed && !isOfTheSource)
        } else {
            search('hover', [text: caret.text, offset: caret.offset], isReversed)
        }
        visible = true
    }

    void search(String method, Map parameters, boolean isReversed) {
        Server server = bridge.server
        status.text = 'Looking\u2026'
        javax.swing.Timer progress = new javax.swing.Timer(500, {
            if (server.lastMessage.startsWith('Indexing')) status.text = server.lastMessage
        } as ActionListener)
        progress.start()
        bridge.worker.execute {
            Answer found = null
            String message
            try {
                found = Answer.of(server, method, parameters, isReversed)
                message = found.summary()
            } catch (IOException | JsonException error) {
                message = error.message
            }
            SwingUtilities.invokeLater {
                progress.stop()
                present(found, message)
            }
        }
    }

    void present(Answer found, String message) {
        answer = found
        status.text = message
        List<String> labels = []
        for (Map translation : found?.translations) {
            labels.add("${labels.size() + 1}   ${Answer.row(translation)}".toString())
        }
        rows.listData = labels as String[]
        if (found?.result?.query) query.text = (String) found.result.query
        if (labels) {
            rows.selectedIndex = 0
            rows.requestFocusInWindow()
        } else {
            query.selectAll()
        }
        showExamples()
    }

    void showExamples() {
        examples.text = ''
        Map translation = rows.selectedIndex < 0 ? [:] : answer.translations[rows.selectedIndex]
        SimpleAttributeSet faint = new SimpleAttributeSet()
        StyleConstants.setForeground(faint, Color.GRAY)
        if (translation.note) append("${translation.note}\n\n", new SimpleAttributeSet())
        for (Map example : (List<Map>) (translation ? translation.examples : answer?.result?.unspotted)) {
            if (example.source) appendMarked((String) example.source, (List<List<Integer>>) example.source_spans)
            appendMarked((String) example.target, (List<List<Integer>>) example.target_spans)
            append("${example.file}:${example.line}\n\n", faint)
        }
        examples.caretPosition = 0
    }

    void appendMarked(String text, List<List<Integer>> spans) {
        int start = examples.document.length
        append(text + '\n', new SimpleAttributeSet())
        SimpleAttributeSet marked = new SimpleAttributeSet()
        StyleConstants.setBold(marked, true)
        StyleConstants.setBackground(marked, HIGHLIGHT)
        StyleConstants.setForeground(marked, Color.BLACK)
        for (List<Integer> span : spans) {
            int first = text.offsetByCodePoints(0, span[0])
            int last = text.offsetByCodePoints(0, span[1])
            examples.styledDocument.setCharacterAttributes(start + first, last - first, marked, true)
        }
    }

    void append(String text, SimpleAttributeSet style) {
        examples.document.insertString(examples.document.length, text, style)
    }

    void insert(int index) {
        if (answer == null || answer.isReversed || index < 0 || index >= answer.translations.size()) {
            return
        }
        Map translation = answer.translations[index]
        dispose()
        caret.insert((String) translation.text, translation.part ? null : (List<Integer>) answer.result.span)
    }
}

/** Keeps a server for the open project, and puts the command into the Tools menu. */
class Bridge implements IProjectEventListener {
    final ExecutorService worker = Executors.newSingleThreadExecutor({ Runnable work ->
        new Thread(work, 'Transpot').with { Thread thread -> thread.daemon = true; thread }
    } as ThreadFactory)
    Server server

    /** Does nothing the second time. */
    static void install() {
        JRootPane root = Core.mainWindow.applicationFrame.rootPane
        if (root.getClientProperty('transpot')) {
            return
        }
        Bridge bridge = new Bridge()
        root.putClientProperty('transpot', bridge)
        JMenuItem item = new JMenuItem('Transpot: Look Up')
        item.accelerator = KeyStroke.getKeyStroke(Options.KEY)
        item.addActionListener({ bridge.lookUp() } as ActionListener)
        Core.mainWindow.mainMenu.toolsMenu.add(item)
        CoreEvents.registerProjectChangeListener(bridge)
        bridge.follow()
    }

    void onProjectChanged(IProjectEventListener.PROJECT_CHANGE_TYPE change) {
        if (change.name() in ['CLOSE', 'LOAD', 'CREATE']) follow()
    }

    /** Indexing starts with the project, so that the first look-up seldom waits. */
    void follow() {
        server?.close()
        server = Core.project.projectLoaded ? new Server(Core.project.projectProperties) : null
        try {
            server?.start()
        } catch (IOException ignored) {
            // A look-up tries again, and says what is wrong.
        }
    }

    void lookUp() {
        if (server && Core.editor.currentEntry) {
            new LookupWindow(this, new Caret()).open()
        } else {
            Core.mainWindow.showMessageDialog('Open a project with a file to translate first.')
        }
    }
}

SwingUtilities.invokeLater { Bridge.install() }
